description: On AC control power РС40-АРК-01 fails, and МТЗ clears the cable arc
topology: ../topology.yaml
duration: 0.8s
set: {terminals.feeder1.supply: T1_lv}
steps:
  - {at: 0.1s, do: arc, target: feeder1.cable}
expect:
  - {signal: feeder1_arc.KL1, stays: low}
  - {breaker: QF1, opens: [0.66s, 0.7s]}
