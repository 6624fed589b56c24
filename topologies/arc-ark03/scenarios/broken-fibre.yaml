description: A broken fibre or a dead device closes KL6 and trips nothing
topology: ../topology.yaml
duration: 0.8s
steps:
  - {at: 0.1s, do: cut, target: feeder1_arc_ovd3}
  - {at: 0.1s, do: power_off, target: vt1_arc}
expect:
  - {signal: feeder1_arc.KL6, rises: [0.1s, 0.12s]}
  - {signal: vt1_arc.KL6, rises: [0.6s, 0.6s]}
  - {always: QH1.closed and Q1.closed and QF1.closed}
