description: The feeder's breaker sticks; УРОВ trips the incomer and there is no transfer
topology: ../topology.yaml
duration: 2.5s
steps:
  - {at: 0.1s, do: stick, target: QF3}
  - {at: 0.2s, do: fault, target: F3, position: 1, phases: AB}
expect:
  - {signal: feeder3.KL1, rises: [0.7s, 0.73s]}
  - {breaker: Q2, opens: [0.98s, 1.02s]}
  - {breaker: QC, stays: open}
