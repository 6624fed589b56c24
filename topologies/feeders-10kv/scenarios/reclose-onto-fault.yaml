description: A lasting fault is tripped again, accelerated, and the feeder stays open
topology: ../topology.yaml
duration: 3.3s
steps:
  - {at: 0.1s, do: fault, target: F1, position: 0.5, phases: BC}
expect:
  - {breaker: QF1, closes: [0s, 3.3s], times: 1}
  - {breaker: QF1, opens: [1.92s, 2s], ends: open}
