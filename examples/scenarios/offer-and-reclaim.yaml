format: vidmm-lab/scenario@1
name: Offer and reclaim
description: >-
  Two things need no copy at sleep: an offered allocation, whose owner recreates it, and a PermanentSysMem one whose
  system copy is current.
profile: ../profiles/discrete.yaml
steps:
  - allocate: { name: cache, size: 256 MiB }
  - allocate: { name: fonts, size: 16 MiB, flags: [CpuVisible, PermanentSysMem] }
  - allocate: { name: scene, size: 128 MiB }
  - evict: fonts
  - use: fonts
  - offer: cache
  - transition: standby
  - expect:
      fate: { cache: discarded, fonts: discarded, scene: evicted }
      content: { cache: lost, fonts: intact, scene: intact }
      totals: { discardedBytes: 272 MiB, evictedBytes: 128 MiB }
  - reclaim: cache
  - write: cache
  - expect:
      content: { cache: intact }
