description: A bus fault without light is cleared by ЛЗШ, and there is no transfer
topology: ../topology.yaml
duration: 1.8s
steps:
  - {at: 0.1s, do: fault, target: bus1, phases: AB}
expect:
  - {breaker: Q1, opens: [0.28s, 0.32s]}
  - {signal: incomer1.VD8, ends: high}
  - {breaker: QC, stays: open}
