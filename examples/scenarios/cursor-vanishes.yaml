format: vidmm-lab/scenario@1
name: Cursor vanishes with 1/1/0
description: >-
  A new driver build claims that the VRAM survives hibernation too, so nothing is saved. The desktop is drawn again
  at once and hides the damage. The cursor is written only once, so it stays corrupted.
profile: ../profiles/false-hibernate-claim.yaml
steps:
  - allocate: { name: desktop, size: 32 MiB, flags: [Primary], process: dwm.exe }
  - allocate: { name: cursor, size: 256 KiB }
  - transition: hibernate
  - expect:
      segments: { 1: kept }
      fate: { cursor: kept }
      content: { cursor: corrupted, desktop: corrupted }
      totals: { evictedBytes: 0, corruptedBytes: 32.25 MiB }
  - write: desktop
  - expect:
      content: { cursor: corrupted, desktop: intact }
