description: With the voltage relays' wire cut, a tripped VT breaker causes a false transfer
topology: ../topology.yaml
duration: 2s
steps:
  - {at: 0.1s, do: cut, target: avr_supply1}
  - {at: 0.2s, do: vt_off, target: bus1}
expect:
  - {signal: incomer1.vt_failure.operate, stays: low}
  - {breaker: Q1, opens: [1.26s, 1.3s]}
  - {breaker: QC, closes: [1.36s, 1.4s]}
