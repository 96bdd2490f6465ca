format: vidmm-lab/scenario@1
name: Fast startup
description: >-
  Applications end first, so only what belongs to no process meets the hibernate boundary.
profile: ../profiles/split-carve-out.yaml
steps:
  - allocate: { name: cursor, size: 256 KiB }
  - allocate: { name: browser-tiles, size: 96 MiB, process: msedge.exe }
  - allocate: { name: firmware-log, size: 4 MiB, flags: [FromEndOfSegment] }
  - transition: fast-startup
  - expect:
      fate: { cursor: kept, browser-tiles: freed, firmware-log: evicted }
      content: { cursor: intact, firmware-log: intact }
      totals: { keptBytes: 256 KiB, evictedBytes: 4 MiB }
