description: ВНР of section 1 with a break; the two sources are never in parallel
topology: ../topology.yaml
duration: 3.5s
set: {schemes.avr.restore_delay: 1s}
steps:
  - {at: 0.2s, do: source_off, target: grid1, for: 1.3s}
expect:
  - {sequence: [Q1 opens, QC closes, QC opens, Q1 closes]}
  - {breaker: QC, opens: [2.6s, 2.65s], ends: open}
  - {breaker: Q1, closes: [2.68s, 2.73s], ends: closed}
  - {never: Q1.closed and Q2.closed and QC.closed}
  - {signal: incomer1.KL18, ends: low}
