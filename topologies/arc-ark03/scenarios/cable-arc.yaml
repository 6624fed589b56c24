description: A cable arc goes from the arc device through the feeder's terminal to its breaker
topology: ../topology.yaml
duration: 0.4s
steps:
  - {at: 0.1s, do: arc, target: feeder2.cable}
expect:
  - {sequence: [feeder2_arc.KL1 rises, feeder2.DI6 rises, QF2 opens]}
  - {breaker: QF2, opens: [0.1s, 0.25s]}
  - {breaker: Q2, stays: closed}
