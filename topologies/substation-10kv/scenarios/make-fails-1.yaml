description: In ВНР without a break Q1 fails to close, so the coupler stays closed
topology: ../topology.yaml
duration: 3.5s
set: {schemes.avr.restore: make-before-break, schemes.avr.restore_delay: 1s}
steps:
  - {at: 0.2s, do: source_off, target: grid1, for: 1.3s}
  - {at: 2s, do: stick, target: Q1}
expect:
  - {signal: incomer1.KL9, rises: [2.52s, 2.56s]}
  - {breaker: Q1, stays: open, during: [1.3s, 3.5s]}
  - {breaker: QC, stays: closed, during: [1.4s, 3.5s]}
