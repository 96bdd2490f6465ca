format: vidmm-lab/scenario@1
name: Working day of naps
description: >-
  Self-refreshing VRAM makes each standby free. Only the hibernation at the end copies anything.
profile: ../profiles/discrete-self-refresh.yaml
steps:
  - workload: { name: desktop, seed: 1 }
  - repeat:
      times: 3
      steps:
        - transition: modern-standby
        - expect:
            segments: { 1: kept }
            totals: { evictedBytes: 0, corruptedBytes: 0 }
  - transition: hibernate
  - expect:
      segments: { 1: purged }
      totals: { evictedBytes: { atLeast: 1 MiB }, corruptedBytes: 0 }
