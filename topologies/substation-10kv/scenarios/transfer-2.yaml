description: Source 2 is lost; Q2 opens and the coupler closes, once
topology: ../topology.yaml
duration: 2.5s
steps:
  - {at: 0.2s, do: source_off, target: grid2}
expect:
  - {breaker: Q2, opens: [1.26s, 1.3s]}
  - {signal: incomer2.KL5, rises: [1.27s, 2.5s], times: 1}
  - {breaker: QC, closes: [1.36s, 1.4s], ends: closed}
  - {signal: incomer2.KL18, stays: high, during: [1.31s, 2.5s]}
  - {signal: incomer2.KL15, stays: low}
  - {signal: bus2.live, ends: high}
  - {breaker: Q1, stays: closed}
