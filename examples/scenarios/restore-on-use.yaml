format: vidmm-lab/scenario@1
name: Restore on use
description: >-
  Only the primary returns at waking, so resuming is quick. A texture returns when it is next used.
profile: ../profiles/discrete.yaml
steps:
  - allocate: { name: desktop, size: 32 MiB, flags: [Primary] }
  - allocate: { name: texture, count: 2, size: 496 MiB }
  - transition: { kind: standby, restore: on-use }
  - expect:
      totals: { evictedBytes: 1 GiB, suspendMs: 125, resumeMs: 3.91 }
  - use: texture-1
  - transition: standby
  - expect:
      fate: { desktop: evicted, texture-1: evicted, texture-2: not-resident }
      content: { '*': intact }
