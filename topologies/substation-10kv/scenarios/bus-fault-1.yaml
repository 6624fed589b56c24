description: A fault on section 1 outlasts ЗМН's delay when ЛЗШ is off; МТЗ trips Q1 and there is no transfer
topology: ../topology.yaml
duration: 3s
set: {schemes.lzsh: null}
steps:
  - {at: 0.2s, do: fault, target: bus1, phases: ABC}
expect:
  - {breaker: Q1, opens: [1.36s, 1.4s]}
  - {signal: incomer1.KL15, rises: [1.3s, 1.34s], ends: high}
  - {signal: incomer1.undervoltage1.operate, stays: low}
  - {breaker: QC, stays: open}
  - {breaker: QH1, stays: closed}
  - {breaker: Q2, stays: closed}
