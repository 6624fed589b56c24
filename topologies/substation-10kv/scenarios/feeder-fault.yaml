description: A cable fault trips its feeder alone, and a later loss of the source still transfers
topology: ../topology.yaml
duration: 2.5s
steps:
  - {at: 0.2s, do: fault, target: F1, position: 0.1, phases: ABC}
  - {at: 1s, do: source_off, target: grid1}
expect:
  - {breaker: QF1, opens: [0.76s, 0.8s]}
  - {signal: feeder1.VD1, ends: high}
  - {always: QH1.closed and QF2.closed and Q2.closed}
  - {breaker: Q1, opens: [2.06s, 2.1s]}
  - {breaker: QC, closes: [2.16s, 2.2s]}
