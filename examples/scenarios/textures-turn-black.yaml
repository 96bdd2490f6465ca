format: vidmm-lab/scenario@1
name: Black textures with 1/0/0
description: >-
  The driver claims that the VRAM survives standby, but it loses power. The first sleep destroys every texture.
profile: ../profiles/false-standby-claim.yaml
steps:
  - allocate: { name: texture, count: 8, size: 64 MiB, process: game.exe }
  - transition: standby
  - expect:
      segments: { 1: kept }
      fate: { texture-*: kept }
      content: { texture-*: corrupted }
      totals: { evictedBytes: 0, corruptedBytes: 512 MiB }
