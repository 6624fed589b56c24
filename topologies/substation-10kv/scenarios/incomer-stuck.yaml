description: Q1 sticks on an arc; УРОВ trips the 35 kV breaker, and there is no transfer
topology: ../topology.yaml
duration: 2s
steps:
  - {at: 0s, do: stick, target: Q1}
  - {at: 0.1s, do: arc, target: vt1.busbar}
expect:
  - {breaker: QH1, opens: [0.38s, 0.43s]}
  - {signal: hv1.VD9, ends: high}
  - {breaker: QC, stays: open}
