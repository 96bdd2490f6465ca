format: vidmm-lab/profile@1
name: VirtualBox VMSVGA
source: VirtualBox/virtualbox, src/VBox/Additions/WINNT/Graphics/Video/mp/wddm/VBoxMPWddm.cpp, DX path (model-labelled)
notes:
  - Segment 1 is the virtual machine's VRAM, sized at run time. 128 MiB is a stand-in.
  - The driver reports WDDM 1.2 on Windows 8 and later.
wddm: '1.2'
segments:
  - name: VRAM
    flags: [CpuVisible]
    size: 128 MiB
    baseAddress: 0x0
    assumed: [size]
  - name: Aperture
    flags: [Aperture, CpuVisible]
    size: 2 GiB
    baseAddress: 0x0
    commitLimit: 2 GiB
  - name: Host
    flags: []
    size: 2 GiB
    baseAddress: 0x0
    commitLimit: 2 GiB
