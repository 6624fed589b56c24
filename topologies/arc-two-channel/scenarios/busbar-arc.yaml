description: An arc in a feeder's busbar compartment trips the incomer
topology: ../topology.yaml
duration: 0.4s
steps:
  - {at: 0.1s, do: arc, target: feeder1.busbar}
expect:
  - {breaker: Q1, opens: [0.1s, 0.25s]}
  - {always: QF1.closed and QH1.closed and Q2.closed}
  - {signal: feeder1.VD5, ends: high}
  - {signal: incomer1.VD6, ends: high}
