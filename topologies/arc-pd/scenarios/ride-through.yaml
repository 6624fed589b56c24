description: ПД trips 2 s after losing its supply, and no longer after 3 s
topology: ../topology.yaml
duration: 3.7s
steps:
  - {at: 0s, do: power_off, target: feeder1_arc}
  - {at: 0s, do: power_off, target: feeder2_arc}
  - {at: 2s, do: arc, target: feeder1.cable}
  - {at: 3s, do: arc, target: feeder2.cable}
expect:
  - {breaker: QF1, opens: [2s, 2.15s]}
  - {signal: feeder2_arc.running, falls: [2.5s, 2.5s]}
  - {breaker: QF2, opens: [3.56s, 3.6s]}
