format: vidmm-lab/profile@1
name: False standby claim
notes:
  - The 8 GiB discrete card under a driver build that wrongly adds PreservedDuringStandby.
wddm: '3.1'
systemMemory: 16 GiB
availableSystemMemory: 9 GiB
pagingBufferSegmentId: 2
segments:
  - name: VRAM
    flags: [CpuVisible, PreservedDuringStandby, DirectFlip, LocalBudgetGroup]
    size: 8 GiB
    hardware: { standby: none, hibernate: none }
  - name: Aperture
    flags: [Aperture, CacheCoherent, NonLocalBudgetGroup]
    size: 8 GiB
    hardware: { standby: none, hibernate: none }
