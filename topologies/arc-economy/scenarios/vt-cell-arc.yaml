description: The incomer's long fibre sees an arc in the VT cell
topology: ../topology.yaml
duration: 0.4s
steps:
  - {at: 0.1s, do: arc, target: vt2.equipment}
expect:
  - {breaker: Q2, opens: [0.1s, 0.25s]}
  - {always: QH2.closed and Q1.closed}
