description: Opening Q1 by hand, and losing source 2 with its key off, cause no transfer
topology: ../topology.yaml
duration: 1.6s
steps:
  - {at: 0.1s, do: open, target: Q1}
  - {at: 0.1s, do: open, target: avr_key2}
  - {at: 0.2s, do: source_off, target: grid2}
expect:
  - {breaker: Q2, stays: closed}
  - {breaker: QC, stays: open}
