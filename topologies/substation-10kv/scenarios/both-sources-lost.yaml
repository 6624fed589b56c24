description: A weakness of the scheme as published; with both sources lost at once, both incomers trip
topology: ../topology.yaml
duration: 2s
# Each ЗМН operates before the other's block can arrive.
steps:
  - {at: 0.2s, do: source_off, target: grid1}
  - {at: 0.2s, do: source_off, target: grid2}
expect:
  - {breaker: Q1, opens: [1.26s, 1.3s]}
  - {breaker: Q2, opens: [1.26s, 1.3s]}
  - {breaker: QC, closes: [1.36s, 1.4s]}
