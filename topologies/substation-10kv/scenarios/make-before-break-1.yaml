description: ВНР of section 1 without a break; the section stays live
topology: ../topology.yaml
duration: 3.5s
set: {schemes.avr.restore: make-before-break, schemes.avr.restore_delay: 1s}
steps:
  - {at: 0.2s, do: source_off, target: grid1, for: 1.3s}
expect:
  - {sequence: [Q1 opens, QC closes, Q1 closes, QC opens]}
  - {breaker: Q1, closes: [2.61s, 2.65s], ends: closed}
  - {breaker: QC, opens: [2.68s, 2.72s], ends: open}
  - {always: bus1.live and bus2.live, during: [1.4s, 3.5s]}
