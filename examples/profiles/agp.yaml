format: vidmm-lab/profile@1
name: AGP card, 256 MiB
notes:
  - WDDM 1.0 has no preservation flags, so every sleep purges both segments.
  - Windows ignores an AGP segment's Size. Here it stands for the chipset's aperture.
wddm: '1.0'
systemMemory: 2 GiB
transferRate: 1 GiB
segments:
  - name: VRAM
    flags: [CpuVisible]
    size: 256 MiB
    hardware: { standby: none, hibernate: none }
  - name: AGP
    flags: [Agp]
    size: 256 MiB
    hardware: { standby: none, hibernate: none }
