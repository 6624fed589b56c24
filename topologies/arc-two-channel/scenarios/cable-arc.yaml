description: An arc in a cable compartment trips only its feeder
topology: ../topology.yaml
duration: 0.4s
steps:
  - {at: 0.1s, do: arc, target: feeder1.cable}
expect:
  - {breaker: QF1, opens: [0.1s, 0.25s]}
  - {always: Q1.closed and QH1.closed}
  - {signal: feeder1.VD4, ends: high}
