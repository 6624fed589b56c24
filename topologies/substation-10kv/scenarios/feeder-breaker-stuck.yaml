description: The feeder's breaker sticks; the incomer backs it up and there is no transfer
topology: ../topology.yaml
duration: 3s
steps:
  - {at: 0.1s, do: stick, target: QF3}
  - {at: 0.2s, do: fault, target: F3, position: 1, phases: AB}
expect:
  - {signal: feeder3.KL1, rises: [0.7s, 0.73s]}
  - {breaker: Q2, opens: [1.36s, 1.4s]}
  - {breaker: QC, stays: open}
