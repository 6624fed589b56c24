description: A fault on section 2 outlasts ЗМН's delay when ЛЗШ is off; МТЗ trips Q2 and there is no transfer
topology: ../topology.yaml
duration: 3s
set: {schemes.lzsh: null}
steps:
  - {at: 0.2s, do: fault, target: bus2, phases: ABC}
expect:
  - {breaker: Q2, opens: [1.36s, 1.4s]}
  - {signal: incomer2.KL15, rises: [1.3s, 1.34s], ends: high}
  - {signal: incomer2.undervoltage1.operate, stays: low}
  - {breaker: QC, stays: open}
  - {breaker: QH2, stays: closed}
  - {breaker: Q1, stays: closed}
