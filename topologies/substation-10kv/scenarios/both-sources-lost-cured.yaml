description: With the reserve judged by its voltage, nothing moves until a source returns
topology: ../topology.yaml
duration: 3.5s
set: {schemes.avr.reserve_check: voltage}
steps:
  - {at: 0.2s, do: source_off, target: grid1}
  - {at: 0.2s, do: source_off, target: grid2, for: 1.8s}
expect:
  - {always: Q1.closed and Q2.closed and not QC.closed, during: [0s, 3s]}
  - {sequence: [grid2.connected rises, Q1 opens, QC closes]}
  - {breaker: Q2, stays: closed}
