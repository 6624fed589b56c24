description: A fault appears on the dead section; the coupler closes onto it, trips by ЛЗШ and stays open
topology: ../topology.yaml
duration: 3s
steps:
  - {at: 0.2s, do: source_off, target: grid1}
  - {at: 0.5s, do: fault, target: bus1, phases: ABC}
expect:
  - {breaker: QC, closes: [0s, 3s], times: 1}
  - {breaker: QC, opens: [1.54s, 1.62s], ends: open}
  - {breaker: Q2, stays: closed}
