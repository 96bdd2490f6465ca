format: vidmm-lab/scenario@1
name: Full card, 6 GiB available
description: >-
  All 8 GiB must leave the card, and system memory has room for 6. The other 2 GiB would go to the page file.
profile: ../profiles/low-system-memory.yaml
steps:
  - allocate: { name: weights, count: 8, size: 1 GiB, segments: [1], process: python.exe }
  - transition: standby
  - expect:
      fate: { weights-*: evicted }
      totals: { evictedBytes: 8 GiB, shortfallBytes: 2 GiB, suspendMs: 1000 }
