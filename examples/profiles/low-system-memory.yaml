format: vidmm-lab/profile@1
name: Low system memory
notes:
  - The 8 GiB discrete card in a machine with 6 GiB of system memory available.
wddm: '3.1'
systemMemory: 16 GiB
availableSystemMemory: 6 GiB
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
