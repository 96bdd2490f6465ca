format: vidmm-lab/profile@1
name: CosKmd, physical
source: microsoft/graphics-driver-samples, compute-only-sample/coskmd/CosKmdAdapter.cpp, default build (model-labelled)
notes:
  - The segment is contiguous RAM, sized at run time. 128 MiB is the most that it gets.
wddm: '2.6'
segments:
  - name: Local
    flags: [CpuVisible, CacheCoherent, DirectFlip]
    size: 128 MiB
    baseAddress: 0x0
    commitLimit: 0
    assumed: [size]
