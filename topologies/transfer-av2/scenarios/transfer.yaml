description: Source 1 is lost; Q1 opens and the coupler closes, once
topology: ../topology.yaml
duration: 2s
steps:
  - {at: 0.2s, do: source_off, target: grid1}
expect:
  - {breaker: Q1, opens: [1.26s, 1.3s]}
  - {breaker: QC, closes: [1.36s, 1.4s], ends: closed}
  - {signal: avr_transfer1.energised, rises: [0s, 2s], times: 1}
