format: vidmm-lab/profile@1
name: Media card, protected range
notes:
  - Self-refreshing VRAM with a protected range, no encrypted paging, and a budget for game.exe.
wddm: '2.7'
pagingBufferSegmentId: 2
budgets:
  - { process: game.exe, local: 256 MiB }
segments:
  - name: VRAM
    flags:
      - PreservedDuringStandby
      - DirectFlip
      - Use64KBPages
      - SupportsCpuHostAperture
      - VprSupported
      - VprPreservedDuringStandby
      - LocalBudgetGroup
    size: 1 GiB
    cpuHostAperture: { size: 256 MiB }
    vpr: { offset: 0, size: 256 MiB }
    hardware: { standby: all, hibernate: none }
  - name: Aperture
    flags: [Aperture, CacheCoherent, NonLocalBudgetGroup]
    size: 2 GiB
    hardware: { standby: none, hibernate: none }
