description: An arc in the incomer's breaker compartment trips the 35 kV breaker
topology: ../topology.yaml
duration: 0.4s
steps:
  - {at: 0.1s, do: arc, target: incomer1.breaker}
expect:
  - {breaker: QH1, opens: [0.1s, 0.25s]}
  - {breaker: Q1, stays: closed}
