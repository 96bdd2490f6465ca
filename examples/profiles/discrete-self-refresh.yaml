format: vidmm-lab/profile@1
name: Self-refresh card, 6 GiB
notes:
  - A discrete card whose VRAM survives standby but not hibernation, and the flags say so.
wddm: '3.1'
systemMemory: 16 GiB
availableSystemMemory: 9 GiB
pagingBufferSegmentId: 2
segments:
  - name: VRAM
    flags: [CpuVisible, PreservedDuringStandby, DirectFlip, LocalBudgetGroup]
    size: 6 GiB
    hardware: { standby: all, hibernate: none }
  - name: Aperture
    flags: [Aperture, CacheCoherent, NonLocalBudgetGroup]
    size: 8 GiB
    hardware: { standby: none, hibernate: none }
