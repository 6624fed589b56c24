description: ЗМН of incomer1 has operated when source 2 is lost; incomer2 neither trips nor transfers
topology: ../topology.yaml
duration: 3s
steps:
  - {at: 0.2s, do: source_off, target: grid1}
  - {at: 1.25s, do: source_off, target: grid2}
expect:
  - {signal: incomer1.undervoltage1.operate, stays: high, during: [1.23s, 3s]}
  - {breaker: Q2, stays: closed}
  - {signal: incomer2.KL5, stays: low}
