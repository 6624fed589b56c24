description: РПО reaches incomer1 0.5 s late; the pulses miss as they do with a slow breaker
topology: ../topology.yaml
duration: 2.5s
steps:
  - {at: 0.1s, do: delay, target: incomer1_open, forward: 0.5s}
  - {at: 0.2s, do: source_off, target: grid1}
expect:
  - {breaker: Q1, opens: [1.26s, 1.3s]}
  - {signal: incomer1.DI2, rises: [1.77s, 1.81s]}
  - {breaker: QC, stays: open}
