description: A fault on section 2 trips its lines and the coupler; section 1 lives on
topology: ../topology.yaml
duration: 0.8s
steps:
  - {at: 0.1s, do: fault, target: bus2}
expect:
  - {breaker: Q3, opens: [0.28s, 0.33s]}
  - {breaker: Q4, opens: [0.28s, 0.33s]}
  - {breaker: QX, opens: [0.28s, 0.33s]}
  - {always: Q1.closed and Q2.closed}
