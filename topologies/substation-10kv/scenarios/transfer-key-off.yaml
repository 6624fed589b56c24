description: With the АВР key off, a lost source moves nothing
topology: ../topology.yaml
duration: 2s
steps:
  - {at: 0.1s, do: open, target: avr_key1}
  - {at: 0.2s, do: source_off, target: grid1}
expect:
  - {breaker: Q1, stays: closed}
  - {breaker: QC, stays: open}
