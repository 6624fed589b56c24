description: The operator opens Q2; there is no transfer and no restoration
topology: ../topology.yaml
duration: 3s
set: {schemes.avr.restore_delay: 1s}
steps:
  - {at: 0.2s, do: open, target: Q2}
expect:
  - {breaker: Q2, opens: [0.25s, 0.25s], ends: open}
  - {signal: incomer2.KL15, rises: [0.2s, 0.22s], ends: high}
  - {signal: incomer2.KL7, stays: low}
  - {breaker: QC, stays: open}
