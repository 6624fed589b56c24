description: A VT fuse blows; БНН finds it, and it is not taken for an earth fault
topology: ../topology.yaml
duration: 2.5s
steps:
  - {at: 0.2s, do: vt_off, target: bus1, phases: B}
expect:
  - {signal: incomer1.vt_failure.operate, rises: [0.25s, 0.28s], ends: high}
  - {signal: vt1.vt_failure.operate, rises: [2.2s, 2.23s]}
  - {signal: vt1.residual_voltage1.pickup, stays: low}
  - {breaker: Q1, stays: closed}
