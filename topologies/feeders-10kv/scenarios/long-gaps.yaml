description: Gaps of 0.6 s outlast the hold, and nothing trips
topology: ../topology.yaml
duration: 2.6s
steps:
  - {at: 0.1s, do: fault, target: F1, position: 0.5, for: 0.2s, every: 0.8s, times: 3}
  - {at: 0.1s, do: fault, target: F2, position: 0.5, for: 0.2s, every: 0.8s, times: 3}
  - {at: 0.1s, do: fault, target: F3, position: 0.5, for: 0.2s, every: 0.8s, times: 3}
expect:
  - {always: QF1.closed and QF2.closed and QF3.closed}
  - {signal: feeder2.overcurrent1.pickup, rises: [0s, 2.6s], times: 3}
