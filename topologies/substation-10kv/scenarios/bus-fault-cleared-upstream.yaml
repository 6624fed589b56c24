description: Without ЛЗШ, Q1 is graded above the 35 kV breaker, which clears a bus fault; still there is no transfer
topology: ../topology.yaml
duration: 3.5s
set: {schemes.lzsh: null, terminals.incomer1.settings.overcurrent1.delay: 2s}
steps:
  - {at: 0.2s, do: fault, target: bus1, phases: BC}
expect:
  - {breaker: QH1, opens: [1.66s, 1.7s]}
  - {signal: incomer1.KL15, stays: low}
  - {signal: incomer1.fault_seen, stays: high, during: [0.23s, 3.5s]}
  - {breaker: Q1, stays: closed}
  - {breaker: QC, stays: open}
