format: vidmm-lab/scenario@1
name: Cursor survives with 1/0/0
description: >-
  The VRAM survives standby alone, and the driver says so. At hibernation the cursor is copied out, and comes back
  whole.
profile: ../profiles/discrete-self-refresh.yaml
steps:
  - allocate: { name: desktop, size: 32 MiB, flags: [Primary], process: dwm.exe }
  - allocate: { name: cursor, size: 256 KiB }
  - transition: hibernate
  - expect:
      segments: { 1: purged }
      fate: { cursor: evicted }
      content: { cursor: intact }
      totals: { evictedBytes: 32.25 MiB, corruptedBytes: 0 }
