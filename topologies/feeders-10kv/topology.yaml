format: 1
description: Three overhead feeders, with АПВ and two ways to catch an intermittent fault

buses:
  bus: {kv: 10}
  F1_head: {kv: 10}
  F2_head: {kv: 10}
  F3_head: {kv: 10}
  F1_end: {kv: 10}
  F2_end: {kv: 10}
  F3_end: {kv: 10}
sources:
  grid: {bus: bus, kv: 10.5, z1: 0.1+1.1j, z0: -1500j}
breakers:
  QF1: {from: bus, to: F1_head}
  QF2: {from: bus, to: F2_head}
  QF3: {from: bus, to: F3_head}
lines:
  F1: {from: F1_head, to: F1_end, km: 6, z1: 0.42+0.37j, z0: 0.57+1.4j}
  F2: {from: F2_head, to: F2_end, km: 6, z1: 0.42+0.37j, z0: 0.57+1.4j}
  F3: {from: F3_head, to: F3_end, km: 6, z1: 0.42+0.37j, z0: 0.57+1.4j}
loads:
  load1: {bus: F1_end, mw: 1.5, mvar: 0.6}
  load2: {bus: F2_end, mw: 1.5, mvar: 0.6}
  load3: {bus: F3_end, mw: 1.5, mvar: 0.6}

terminals:
  feeder1:
    device: РС83-А2М
    breaker: QF1
    ct: {at: QF1, ratio: 300/5}
    settings:
      overcurrent1: {pickup: 5 A, delay: 0.5s}

  # РС83-АВ3 holds its own pickup.
  feeder2:
    device: РС83-АВ3
    breaker: QF2
    ct: {at: QF2, ratio: 300/5}
    settings:
      overcurrent1: {pickup: 5 A, delay: 1s, hold: 0.5s}

  # The others hold a relay, wire it back to an input, and time that.
  feeder3:
    device: РС83-А2М
    breaker: QF3
    ct: {at: QF3, ratio: 300/5}
    settings:
      overcurrent1: {pickup: 5 A, delay: 0s}
      external1: {start: DI4, delay: 1s}
      control: {protection: external1.operate}
    logic:
      KL4: {when: overcurrent1.operate, hold: 0.5s}

wires:
  held_pickup: {when: feeder3.KL4, to: feeder3.DI4}

schemes:
  apv: {kind: autoreclose, terminals: [feeder1], delay: 1s}
