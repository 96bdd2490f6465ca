format: vidmm-lab/profile@1
name: RosKmd (Raspberry Pi)
source: microsoft/graphics-driver-samples, render-only-sample/roskmd/RosKmdAdapter.cpp (model-labelled)
notes:
  - Segment 2 is contiguous RAM, sized at run time. 125 MiB is the most that it gets on the Pi.
wddm: '1.3'
pagingBufferSegmentId: 1
segments:
  - name: Aperture
    flags: [Aperture, CpuVisible, CacheCoherent]
    size: 4 MiB
    baseAddress: 0xC0000000
    commitLimit: 4 MiB
  - name: Local
    flags: [CpuVisible, CacheCoherent, DirectFlip]
    size: 125 MiB
    baseAddress: 0x0
    commitLimit: 0
    assumed: [size]
