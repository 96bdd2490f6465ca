format: vidmm-lab/scenario@1
name: A surface across the boundary is purged
profile: ../profiles/split-carve-out.yaml
steps:
  - allocate: { name: low, size: 64 MiB, at: { segment: 1, offset: 0 } }
  - allocate: { name: across, size: 8 MiB, at: { segment: 1, offset: 252 MiB } }
  - allocate: { name: tile, count: 100, size: 1 MiB, segments: [1, 2], preferred: [1] }
  - transition: hibernate
  - expect:
      segments: { 1: partially-purged }
      fate: { low: kept, across: evicted }
      content: { low: intact, across: intact }
      totals: { corruptedBytes: 0, evictedBytes: { atMost: 64 MiB } }
