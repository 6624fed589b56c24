description: A bus fault on section 1 and a tripped VT breaker on section 2 cause no transfer
topology: ../topology.yaml
duration: 2.5s
steps:
  - {at: 0.1s, do: fault, target: bus1}
  - {at: 0.1s, do: vt_off, target: bus2}
expect:
  - {breaker: Q1, opens: [1.26s, 1.3s]}
  - {breaker: Q2, stays: closed}
  - {breaker: QC, stays: open}
