description: A cut fibre raises an alarm on РС40-АРК, and none on these РС83
topology: ../topology.yaml
duration: 0.9s
steps:
  - {at: 0.1s, do: cut, target: vt1_arc_ovd1}
  - {at: 0.1s, do: cut, target: feeder1_ovd1}
  - {at: 0.2s, do: arc, target: feeder1.cable}
expect:
  - {signal: vt1_arc.KL2, rises: [0.1s, 0.12s]}
  - {never: feeder1.VD7 or feeder1.VD4}
  - {breaker: QF1, opens: [0.76s, 0.8s]}
