description: Source 1 is lost and comes back; АВР feeds section 1 through the coupler, ВНР restores it
topology: ../topology.yaml
duration: 20s
steps:
  - {at: 1s, do: source_off, target: grid1, for: 4s}
expect:
  - {signal: incomer1.undervoltage1.operate, rises: [2s, 2.05s]}
  - {breaker: Q1, opens: [2.05s, 2.15s]}
  - {signal: incomer1.KL5, rises: [2.05s, 2.2s]}
  - {breaker: QC, closes: [2.1s, 2.3s]}
  - {signal: incomer1.KL18, stays: high, during: [2.3s, 10s]}
  - {breaker: QC, opens: [10s, 10.2s], ends: open}
  - {breaker: Q1, closes: [10.1s, 10.3s], ends: closed}
  - {sequence: [Q1 opens, QC closes, QC opens, Q1 closes]}
  - {breaker: Q2, stays: closed}
  - {never: Q1.closed and Q2.closed and QC.closed}
