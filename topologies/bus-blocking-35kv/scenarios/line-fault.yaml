description: A fault on the line PS2 blocks every other terminal, and only its own breaker trips
topology: ../topology.yaml
duration: 1s
steps:
  - {at: 0.1s, do: fault, target: PS2, position: 0.1}
expect:
  - {breaker: Q4, opens: [0.66s, 0.71s]}
  - {always: Q1.closed and Q2.closed and Q3.closed and QX.closed}
