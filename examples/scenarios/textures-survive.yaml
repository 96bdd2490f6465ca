format: vidmm-lab/scenario@1
name: Fifty cycles with 0/0/0
description: >-
  The same card with honest flags. Each sleep copies the textures out and back, and they are whole after fifty.
profile: ../profiles/discrete.yaml
steps:
  - allocate: { name: texture, count: 8, size: 64 MiB, process: game.exe }
  - transition: { kind: standby, cycles: 50 }
  - expect:
      segments: { 1: purged }
      fate: { texture-*: evicted }
      content: { texture-*: intact }
      totals: { evictedBytes: 512 MiB, corruptedBytes: 0, suspendMs: 62.5 }
