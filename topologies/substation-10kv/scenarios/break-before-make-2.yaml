description: ВНР of section 2 with a break; the two sources are never in parallel
topology: ../topology.yaml
duration: 3.5s
set: {schemes.avr.restore_delay: 1s}
steps:
  - {at: 0.2s, do: source_off, target: grid2, for: 1.3s}
expect:
  - {sequence: [Q2 opens, QC closes, QC opens, Q2 closes]}
  - {breaker: QC, opens: [2.6s, 2.65s], ends: open}
  - {breaker: Q2, closes: [2.68s, 2.73s], ends: closed}
  - {never: Q1.closed and Q2.closed and QC.closed}
  - {signal: incomer2.KL18, ends: low}
