description: An arc in the ТСН cell trips the 35 kV breaker, and closes the contacts for АПВ and УРОВ
topology: ../topology.yaml
duration: 0.4s
steps:
  - {at: 0.1s, do: arc, target: aux1.equipment}
expect:
  - {breaker: QH1, opens: [0.1s, 0.25s]}
  - {signal: aux1_arc.KL4, rises: [0.1s, 0.12s]}
  - {signal: aux1_arc.KL5, rises: [0.1s, 0.12s]}
  - {breaker: Q1, stays: closed}
