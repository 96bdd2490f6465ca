format: vidmm-lab/profile@1
name: viogpu3d
source: max8rr8/kvm-guest-drivers-windows, viogpu/viogpu3d/viogpu_adapter.cpp (model-labelled)
wddm: '1.3'
pagingBufferSegmentId: 1
sectionBackedPrimary: true
segments:
  - name: Aperture
    flags: [Aperture, CacheCoherent, DirectFlip]
    size: 1 GiB
    baseAddress: 0xC0000000
    commitLimit: 1 GiB
