description: A fault before Q1 is not on the section, so the section is transferred
topology: ../topology.yaml
duration: 2.5s
steps:
  - {at: 0.2s, do: fault, target: T1_lv, phases: ABC}
expect:
  - {breaker: Q1, opens: [1.26s, 1.3s]}
  - {breaker: QC, closes: [1.36s, 1.4s], ends: closed}
  - {breaker: QH1, opens: [1.66s, 1.7s]}
