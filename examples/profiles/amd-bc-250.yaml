format: vidmm-lab/profile@1
name: AMD BC-250
source: D-Ogi/amdgpu-wddm, driver/kmd/wddm.c, an early revision (model-labelled)
notes:
  - Segment 1 is the VRAM carve-out less the firmware's frame buffer and a reserved tail, sized at run time. 4 GiB is a stand-in.
wddm: '2.0'
segments:
  - name: Carve-out
    flags: [CpuVisible, DirectFlip, LocalBudgetGroup]
    size: 4 GiB
    commitLimit: 0
    assumed: [size]
  - name: Aperture
    flags: [Aperture, CpuVisible, CacheCoherent]
    size: 256 MiB
    baseAddress: 0x0
    commitLimit: 256 MiB
