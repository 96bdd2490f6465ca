format: vidmm-lab/profile@1
name: Discrete card, 8 GiB
notes:
  - Its VRAM loses power in every sleep, and the flags say so.
wddm: '3.1'
systemMemory: 16 GiB
availableSystemMemory: 9 GiB
pagingBufferSegmentId: 2
segments:
  - name: VRAM
    flags: [CpuVisible, DirectFlip, LocalBudgetGroup]
    size: 8 GiB
    hardware: { standby: none, hibernate: none }
  - name: Aperture
    flags: [Aperture, CacheCoherent, NonLocalBudgetGroup]
    size: 8 GiB
    hardware: { standby: none, hibernate: none }
