description: The coupler closes onto a fault, trips at once and does not close again
topology: ../topology.yaml
duration: 2.5s
set: {terminals.coupler.settings.overcurrent1.delay: 0s}
steps:
  - {at: 0.2s, do: source_off, target: grid1}
  - {at: 0.5s, do: fault, target: bus1}
expect:
  - {breaker: QC, closes: [0s, 2.5s], times: 1}
  - {breaker: QC, opens: [1.42s, 1.5s], ends: open}
  - {breaker: Q2, stays: closed}
