description: Terminal incomer1 has no control power when source 2 is lost; nothing moves
topology: ../topology.yaml
duration: 2.5s
steps:
  - {at: 0.1s, do: power_off, target: incomer1}
  - {at: 0.5s, do: source_off, target: grid2}
expect:
  - {signal: incomer2.DI8, stays: high, during: [0.2s, 2.5s]}
  - {breaker: Q2, stays: closed}
  - {breaker: QC, stays: open}
