description: An arc takes the AC control power away, and ПД still trips
topology: ../topology.yaml
duration: 0.4s
steps:
  - {at: 0.1s, do: arc, target: vt1.equipment}
expect:
  - {signal: vt1_arc.powered, falls: [0.1s, 0.1s]}
  - {breaker: Q1, opens: [0.1s, 0.25s]}
