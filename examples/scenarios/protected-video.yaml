format: vidmm-lab/scenario@1
name: Protected video
description: >-
  The protected range survives standby. Without encrypted paging its frames cannot be copied out, so hibernation
  drops them, and the player must decode them again.
profile: ../profiles/media.yaml
steps:
  - allocate: { name: frame, count: 4, size: 12 MiB, segments: [1], flags: [CreateInVpr], process: player.exe }
  - allocate: { name: subtitles, size: 8 MiB, process: player.exe }
  - transition: standby
  - expect:
      fate: { frame-*: kept, subtitles: kept }
      content: { '*': intact }
  - transition: hibernate
  - expect:
      fate: { frame-*: discarded, subtitles: evicted }
      content: { frame-*: lost, subtitles: intact }
      totals: { discardedBytes: 48 MiB, evictedBytes: 8 MiB, corruptedBytes: 0 }
