description: An arc on section 2 trips Q2 at once, and there is no transfer
topology: ../topology.yaml
duration: 1.8s
steps:
  - {at: 0.1s, do: arc, target: feeder4.busbar}
expect:
  - {breaker: Q2, opens: [0.1s, 0.25s]}
  - {signal: incomer2.VD6, ends: high}
  - {breaker: QC, stays: open}
