format: vidmm-lab/scenario@1
name: First look at a desktop
description: >-
  Only the first 256 MiB of the carve-out survive hibernation. What lies wholly below that is kept, and the rest is
  copied out and back, the photo canvas across the boundary too. Nothing is corrupted.
profile: ../profiles/split-carve-out.yaml
steps:
  - allocate: { name: desktop-primary, size: 32 MiB, flags: [Primary], priority: maximum, process: dwm.exe }
  - allocate: { name: browser-tiles, size: 96 MiB, process: msedge.exe }
  - allocate: { name: photo-canvas, size: 64 MiB, at: { segment: 1, offset: 232 MiB }, process: Photos.exe }
  - allocate: { name: video-frames, size: 48 MiB, flags: [FromEndOfSegment], priority: high, process: ms-teams.exe }
  - allocate: { name: desktop-back-buffer, size: 32 MiB, priority: high, process: dwm.exe }
  - allocate: { name: editor-window, size: 32 MiB, process: Code.exe }
  - allocate: { name: glyph-atlas, size: 16 MiB, process: dwm.exe }
  - allocate: { name: taskbar, size: 4 MiB, process: explorer.exe }
  - allocate: { name: cursor, size: 256 KiB, priority: maximum }
  - allocate: { name: browser-swap-chain, size: 64 MiB, process: msedge.exe }
  - allocate: { name: call-window, size: 24 MiB, process: ms-teams.exe }
  - allocate: { name: thumbnail-cache, size: 40 MiB, priority: low, process: Photos.exe }
  - allocate: { name: command-buffers, size: 16 MiB, segments: [2], flags: [AccessedPhysically] }
  - allocate: { name: upload-heap, size: 64 MiB, segments: [2], process: msedge.exe }
  - offer: thumbnail-cache
  - transition: hibernate
  - expect:
      segments: { 1: partially-purged, 2: purged }
      fate:
        desktop-primary: kept
        browser-tiles: kept
        photo-canvas: evicted
        video-frames: evicted
        thumbnail-cache: discarded
        command-buffers: unmapped
        upload-heap: kept
      content: { photo-canvas: intact, thumbnail-cache: lost }
      totals: { keptBytes: 276.25 MiB, evictedBytes: 200 MiB, discardedBytes: 40 MiB, corruptedBytes: 0 }
