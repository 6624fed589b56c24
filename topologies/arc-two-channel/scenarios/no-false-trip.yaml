description: Light alone, current alone and an arc on sleeved fibre cause no arc trip
topology: ../topology.yaml
duration: 0.9s
set: {sensors.feeder1_ovd2.sleeved: [feeder1.breaker]}
steps:
  - {at: 0.05s, do: light, target: feeder1.cable, for: 0.15s}
  - {at: 0.05s, do: light, target: feeder1.busbar, for: 0.15s}
  - {at: 0.3s, do: fault, target: feeder1.cable, for: 0.2s}
  - {at: 0.6s, do: arc, target: feeder1.breaker, for: 0.2s}
expect:
  - {always: QH1.closed and Q1.closed and QF1.closed}
  - {signal: incomer1.DI5, rises: [0.05s, 0.1s]}
  - {signal: feeder1.breaker.light, rises: [0.6s, 0.6s]}
