description: A passing fault is cleared and the feeder recloses
topology: ../topology.yaml
duration: 2.2s
steps:
  - {at: 0.1s, do: fault, target: F1, position: 0.5, phases: BC, for: 0.7s}
expect:
  - {breaker: QF1, opens: [0.66s, 0.7s]}
  - {breaker: QF1, closes: [1.76s, 1.8s], ends: closed}
