description: The common fibre clears a busbar arc in an unpowered cell
topology: ../topology.yaml
duration: 0.4s
steps:
  - {at: 0s, do: power_off, target: feeder1}
  - {at: 0.1s, do: arc, target: feeder1.busbar}
expect:
  - {breaker: Q1, opens: [0.1s, 0.25s]}
  - {signal: incomer1.VD4, ends: high}
