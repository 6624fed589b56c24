description: A loss shorter than ЗМН's delay causes no transfer; a return shorter than ВНР's, no restoration
topology: ../topology.yaml
duration: 4.5s
set: {schemes.avr.restore_delay: 1s}
steps:
  - {at: 0.1s, do: source_off, target: grid1, for: 0.9s}
  - {at: 1.2s, do: source_off, target: grid1}
  - {at: 2.6s, do: source_on, target: grid1, for: 0.9s}
expect:
  - {breaker: Q1, stays: closed, during: [0s, 2.26s]}
  - {breaker: QC, stays: closed, during: [2.4s, 4.5s]}
  - {breaker: Q1, ends: open}
