description: With a feeder's blocking wire cut, ЛЗШ trips the incomer for a cable fault
topology: ../topology.yaml
duration: 0.8s
steps:
  - {at: 0s, do: cut, target: lzsh_feeder2_incomer1}
  - {at: 0.1s, do: fault, target: F2, position: 0.5}
expect:
  - {breaker: Q1, opens: [0.28s, 0.32s]}
  - {breaker: QF2, stays: closed}
