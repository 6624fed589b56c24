description: A fault that is on and off for 0.2 s trips the held stages after their 1 s, and never the plain one
topology: ../topology.yaml
duration: 1.8s
steps:
  - {at: 0.1s, do: fault, target: F1, position: 0.5, for: 0.2s, every: 0.4s, times: 4}
  - {at: 0.1s, do: fault, target: F2, position: 0.5, for: 0.2s, every: 0.4s, times: 4}
  - {at: 0.1s, do: fault, target: F3, position: 0.5, for: 0.2s, every: 0.4s, times: 4}
expect:
  - {breaker: QF2, opens: [1.16s, 1.2s]}
  - {breaker: QF3, opens: [1.18s, 1.22s]}
  - {breaker: QF1, stays: closed}
