format: vidmm-lab/scenario@1
name: Full card, 9 GiB available
description: >-
  All 8 GiB must leave the card, and system memory has room for them.
profile: ../profiles/discrete.yaml
steps:
  - allocate: { name: weights, count: 8, size: 1 GiB, segments: [1], process: python.exe }
  - transition: standby
  - expect:
      fate: { weights-*: evicted }
      totals: { evictedBytes: 8 GiB, shortfallBytes: 0, suspendMs: 1000 }
