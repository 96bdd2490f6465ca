format: vidmm-lab/profile@1
name: Integrated, split carve-out
wddm: '2.7'
systemMemory: 16 GiB
availableSystemMemory: 8 GiB
transferRate: 8 GiB
pagingBufferSegmentId: 2
segments:
  - name: Local
    flags: [CpuVisible, PreservedDuringStandby, PartiallyPreservedDuringHibernate]
    size: 512 MiB
    systemMemoryEndAddress: 0x0FFFFFFF
    hardware: { standby: all, hibernate: 256 MiB }
  - flags: [Aperture, CacheCoherent]
    size: 2 GiB
    baseAddress: 0xC0000000
    commitLimit: 1 GiB
