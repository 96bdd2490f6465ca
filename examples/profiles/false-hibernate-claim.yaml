format: vidmm-lab/profile@1
name: False hibernate claim
notes:
  - The self-refresh card under a driver build that wrongly adds PreservedDuringHibernate.
wddm: '3.1'
systemMemory: 16 GiB
availableSystemMemory: 9 GiB
pagingBufferSegmentId: 2
segments:
  - name: VRAM
    flags: [CpuVisible, PreservedDuringStandby, PreservedDuringHibernate, DirectFlip, LocalBudgetGroup]
    size: 6 GiB
    hardware: { standby: all, hibernate: none }
  - name: Aperture
    flags: [Aperture, CacheCoherent, NonLocalBudgetGroup]
    size: 8 GiB
    hardware: { standby: none, hibernate: none }
