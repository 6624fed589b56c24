description: The VT breaker of section 1 trips; БНН keeps ЗМН from a false transfer
topology: ../topology.yaml
duration: 2s
steps:
  - {at: 0.2s, do: vt_off, target: bus1}
expect:
  - {signal: incomer1.undervoltage1.low, rises: [0.2s, 0.23s]}
  - {signal: incomer1.vt_failure.operate, rises: [0.25s, 0.28s], ends: high}
  - {breaker: Q1, stays: closed}
  - {breaker: QC, stays: open}
