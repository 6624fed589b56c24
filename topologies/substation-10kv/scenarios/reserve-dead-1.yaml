description: ЗМН of incomer2 has operated when source 1 is lost; incomer1 neither trips nor transfers
topology: ../topology.yaml
duration: 3s
steps:
  - {at: 0.2s, do: source_off, target: grid2}
  - {at: 1.25s, do: source_off, target: grid1}
expect:
  - {signal: incomer2.undervoltage1.operate, stays: high, during: [1.23s, 3s]}
  - {breaker: Q1, stays: closed}
  - {signal: incomer1.KL5, stays: low}
