format: vidmm-lab/scenario@1
name: Over budget goes first
description: >-
  The VRAM is full, and game.exe holds twice its budget. Its older allocation makes room, though the editor's is
  older still and of lower priority.
profile: ../profiles/media.yaml
steps:
  - allocate: { name: film, size: 256 MiB, segments: [1], flags: [CreateInVpr], process: player.exe }
  - allocate: { name: document, size: 256 MiB, segments: [1], priority: low, process: editor.exe }
  - allocate: { name: level, count: 2, size: 256 MiB, segments: [1], process: game.exe }
  - allocate: { name: page, size: 128 MiB, segments: [1], process: browser.exe }
  - transition: standby
  - expect:
      fate: { level-1: not-resident, level-2: kept, document: kept, film: kept, page: kept }
      totals: { keptBytes: 896 MiB }
