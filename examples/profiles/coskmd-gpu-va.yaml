format: vidmm-lab/profile@1
name: CosKmd, GPU VA
source: microsoft/graphics-driver-samples, compute-only-sample/coskmd/CosKmdAdapter.cpp, GPU VA build (model-labelled)
notes:
  - This build is off by default. Its allocations live in system memory.
wddm: '2.6'
segments:
  - name: Aperture
    flags: [Aperture, CpuVisible, CacheCoherent, PitchAlignment, PreservedDuringStandby, PreservedDuringHibernate]
    size: 16 MiB
    baseAddress: 0xC0000000
    commitLimit: 0
