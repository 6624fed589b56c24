description: With both sources lost, both incomers trip and the coupler stays open
topology: ../topology.yaml
duration: 2s
steps:
  - {at: 0.2s, do: source_off, target: grid1}
  - {at: 0.2s, do: source_off, target: grid2}
expect:
  - {breaker: Q1, opens: [1.26s, 1.3s]}
  - {breaker: Q2, opens: [1.26s, 1.3s]}
  - {breaker: QC, stays: open}
