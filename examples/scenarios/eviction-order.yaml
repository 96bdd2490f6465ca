format: vidmm-lab/scenario@1
name: Eviction order on a full card
description: >-
  The textures fill the VRAM. The two used longest ago are pinned and locked, so the level takes the place of the
  next, texture-4.
profile: ../profiles/agp.yaml
steps:
  - allocate: { name: texture, count: 4, size: 64 MiB, segments: [1], flags: [CpuVisible] }
  - allocate: { name: vertices, size: 16 MiB, segments: [2] }
  - pin: texture-1
  - lock: texture-2
  - use: texture-4
  - use: texture-3
  - allocate: { name: level, size: 64 MiB, segments: [1] }
  - unpin: texture-1
  - unlock: texture-2
  - free: texture-2
  - transition: standby
  - expect:
      fate: { texture-1: evicted, texture-3: evicted, texture-4: not-resident, level: evicted, vertices: unmapped }
      content: { '*': intact }
      totals: { evictedBytes: 192 MiB, unmappedBytes: 16 MiB, suspendMs: 187.5 }
