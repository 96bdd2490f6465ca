format: vidmm-lab/scenario@1
name: Hybrid sleep hides a bug
description: >-
  Hybrid sleep purges as for hibernation, but the hardware only goes through standby, so a false hibernate claim does
  no harm. It shows only when power is lost during the sleep, which ordinary testing never does.
profile: ../profiles/false-hibernate-claim.yaml
steps:
  - allocate: { name: desktop, size: 32 MiB, flags: [Primary], process: dwm.exe }
  - allocate: { name: cursor, size: 256 KiB }
  - transition: hybrid-sleep
  - expect:
      fate: { cursor: kept }
      content: { cursor: intact, desktop: intact }
      totals: { corruptedBytes: 0 }
  - transition: hybrid-sleep-power-loss
  - expect:
      fate: { cursor: kept }
      content: { cursor: corrupted, desktop: corrupted }
      totals: { corruptedBytes: 32.25 MiB }
