description: With the section fed through the coupler, the same arc trips only the coupler
topology: ../topology.yaml
duration: 0.4s
set: {breakers.Q1.closed: false, breakers.QC.closed: true}
steps:
  - {at: 0.1s, do: arc, target: feeder1.busbar}
expect:
  - {breaker: QC, opens: [0.1s, 0.25s]}
  - {always: QF1.closed and Q2.closed}
