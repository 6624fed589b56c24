description: With the feeder's wire to the incomer cut, МТЗ clears a busbar arc
topology: ../topology.yaml
duration: 1.4s
steps:
  - {at: 0s, do: cut, target: arc_feeder1_incomer1}
  - {at: 0.1s, do: arc, target: feeder1.busbar}
expect:
  - {signal: feeder1.KL3, rises: [0.1s, 0.12s]}
  - {signal: incomer1.VD6, stays: low}
  - {breaker: Q1, opens: [1.26s, 1.3s]}
