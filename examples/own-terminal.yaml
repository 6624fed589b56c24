description: A relay of your own replaces feeder1's terminal and clears a cable fault; see own_terminal.py
topology: feeders-10kv
duration: 2s
set:
  schemes.apv: null
  terminals.feeder1:
    device: custom
    external: true
    ct: {at: QF1, ratio: 300/5}
    parameters: {pickup: 5, delay: 0.3}
  wires.own_trip: {when: feeder1.KL1, to: QF1.trip}
steps:
  - {at: 0.2s, do: fault, target: F1, position: 0.5, phases: BC}
expect:
  - {signal: feeder1.KL1, rises: [0.5s, 0.5s]}
  - {breaker: QF1, opens: [0.565s, 0.565s]}
  - {breaker: QF2, stays: closed}
