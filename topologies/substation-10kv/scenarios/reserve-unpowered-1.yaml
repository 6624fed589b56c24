description: Terminal incomer2 has no control power when source 1 is lost; nothing moves
topology: ../topology.yaml
duration: 2.5s
steps:
  - {at: 0.1s, do: power_off, target: incomer2}
  - {at: 0.5s, do: source_off, target: grid1}
expect:
  - {signal: incomer1.DI8, stays: high, during: [0.2s, 2.5s]}
  - {breaker: Q1, stays: closed}
  - {breaker: QC, stays: open}
