description: A fault on section 1 does the same, the coupler tripping by МТЗ3
topology: ../topology.yaml
duration: 0.8s
steps:
  - {at: 0.1s, do: fault, target: bus1}
expect:
  - {breaker: Q1, opens: [0.28s, 0.33s]}
  - {breaker: Q2, opens: [0.28s, 0.33s]}
  - {breaker: QX, opens: [0.28s, 0.33s]}
  - {signal: coupler.overcurrent3.operate, rises: [0.22s, 0.27s]}
  - {always: Q3.closed and Q4.closed}
