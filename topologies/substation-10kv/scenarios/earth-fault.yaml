description: An earth fault in the isolated network raises an alarm and trips nothing
topology: ../topology.yaml
duration: 2.5s
steps:
  - {at: 0.2s, do: fault, target: F2, position: 0.5, phases: AG}
expect:
  - {signal: vt1.residual_voltage1.operate, rises: [2.2s, 2.23s]}
  - {never: vt2.residual_voltage1.pickup or incomer1.vt_failure.operate or incomer1.undervoltage1.low}
  - {always: QH1.closed and Q1.closed and QF2.closed and not QC.closed}
