description: A busbar arc in an unpowered cell is missed, and burns until МТЗ trips
topology: ../topology.yaml
duration: 1.4s
steps:
  - {at: 0s, do: power_off, target: feeder1}
  - {at: 0.1s, do: arc, target: feeder1.busbar}
expect:
  - {breaker: Q1, opens: [1.26s, 1.3s]}
  - {signal: incomer1.VD6, stays: low}
