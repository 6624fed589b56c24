description: Source 1 is lost; Q1 opens and the coupler closes, once
topology: ../topology.yaml
duration: 2.5s
steps:
  - {at: 0.2s, do: source_off, target: grid1}
expect:
  - {breaker: Q1, opens: [1.26s, 1.3s]}
  - {signal: incomer1.KL5, rises: [1.27s, 2.5s], times: 1}
  - {breaker: QC, closes: [1.36s, 1.4s], ends: closed}
  - {signal: incomer1.KL18, stays: high, during: [1.31s, 2.5s]}
  - {signal: incomer1.KL15, stays: low}
  - {signal: bus1.live, ends: high}
  - {breaker: Q2, stays: closed}
