description: The operator opens Q1; there is no transfer and no restoration
topology: ../topology.yaml
duration: 3s
set: {schemes.avr.restore_delay: 1s}
steps:
  - {at: 0.2s, do: open, target: Q1}
expect:
  - {breaker: Q1, opens: [0.25s, 0.25s], ends: open}
  - {signal: incomer1.KL15, rises: [0.2s, 0.22s], ends: high}
  - {signal: incomer1.KL7, stays: low}
  - {breaker: QC, stays: open}
