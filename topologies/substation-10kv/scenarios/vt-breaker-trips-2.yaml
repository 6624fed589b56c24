description: The VT breaker of section 2 trips; БНН keeps ЗМН from a false transfer
topology: ../topology.yaml
duration: 2s
steps:
  - {at: 0.2s, do: vt_off, target: bus2}
expect:
  - {signal: incomer2.undervoltage1.low, rises: [0.2s, 0.23s]}
  - {signal: incomer2.vt_failure.operate, rises: [0.25s, 0.28s], ends: high}
  - {breaker: Q2, stays: closed}
  - {breaker: QC, stays: open}
