format: 1
description: A 35/10 kV substation with two sections, АВР and ВНР, arc protection, ЛЗШ and УРОВ

buses:
  in1: {kv: 35}
  in2: {kv: 35}
  T1_hv: {kv: 35}
  T2_hv: {kv: 35}
  T1_lv: {kv: 10}
  T2_lv: {kv: 10}
  bus1: {kv: 10}
  bus2: {kv: 10}
  F1_head: {kv: 10}
  F2_head: {kv: 10}
  F3_head: {kv: 10}
  F4_head: {kv: 10}
  F1_end: {kv: 10}
  F2_end: {kv: 10}
  F3_end: {kv: 10}
  F4_end: {kv: 10}

# 400 MVA each. The 35 kV neutral is isolated, so z0 is that network's capacitance.
sources:
  grid1: {bus: in1, kv: 37, z1: 0.5+3.4j, z0: -6000j}
  grid2: {bus: in2, kv: 37, z1: 0.5+3.4j, z0: -6000j}

transformers:
  T1: {hv: T1_hv, lv: T1_lv, mva: 10, kv: [36.75, 10.5], uk: 7.5, pk_kw: 65, group: Yd11}
  T2: {hv: T2_hv, lv: T2_lv, mva: 10, kv: [36.75, 10.5], uk: 7.5, pk_kw: 65, group: Yd11}

breakers:
  QH1: {from: in1, to: T1_hv}
  QH2: {from: in2, to: T2_hv}
  Q1: {from: T1_lv, to: bus1}
  Q2: {from: T2_lv, to: bus2}
  QC: {from: bus1, to: bus2, closed: false}
  QF1: {from: bus1, to: F1_head}
  QF2: {from: bus1, to: F2_head}
  QF3: {from: bus2, to: F3_head}
  QF4: {from: bus2, to: F4_head}

# Aluminium cables of 150 mm².
lines:
  F1: {from: F1_head, to: F1_end, km: 3, z1: 0.206+0.079j, z0: 1.2+0.3j, b1: 110, b0: 75}
  F2: {from: F2_head, to: F2_end, km: 2, z1: 0.206+0.079j, z0: 1.2+0.3j, b1: 110, b0: 75}
  F3: {from: F3_head, to: F3_end, km: 3, z1: 0.206+0.079j, z0: 1.2+0.3j, b1: 110, b0: 75}
  F4: {from: F4_head, to: F4_end, km: 2, z1: 0.206+0.079j, z0: 1.2+0.3j, b1: 110, b0: 75}

loads:
  load1: {bus: F1_end, mw: 2, mvar: 0.8}
  load2: {bus: F2_end, mw: 1.5, mvar: 0.6}
  load3: {bus: F3_end, mw: 2, mvar: 0.8}
  load4: {bus: F4_end, mw: 1.5, mvar: 0.6}

# Each compartment with the bus that an arc there shorts. A breaker's own is on its supply side.
cells:
  hv1: {entry: in1, breaker: in1, busbar: T1_hv}
  hv2: {entry: in2, breaker: in2, busbar: T2_hv}
  incomer1: {entry: T1_lv, breaker: T1_lv, busbar: bus1}
  incomer2: {entry: T2_lv, breaker: T2_lv, busbar: bus2}
  coupler: {entry: bus1, breaker: bus1, busbar: bus2}
  feeder1: {cable: F1_head, breaker: bus1, busbar: bus1}
  feeder2: {cable: F2_head, breaker: bus1, busbar: bus1}
  feeder3: {cable: F3_head, breaker: bus2, busbar: bus2}
  feeder4: {cable: F4_head, breaker: bus2, busbar: bus2}
  vt1: {entry: bus1, breaker: bus1, busbar: bus1}
  vt2: {entry: bus2, breaker: bus2, busbar: bus2}

# Settings are secondary. README.md shows how they are graded.
terminals:
  hv1:
    device: РС83-АВ3
    breaker: QH1
    ct: {at: QH1, ratio: 300/5}
    settings: &hv
      overcurrent1: {pickup: 5.5 A, delay: 1.4s}
  hv2:
    device: РС83-АВ3
    breaker: QH2
    ct: {at: QH2, ratio: 300/5}
    settings: *hv

  incomer1:
    device: РС83-АВ3
    breaker: Q1
    ct: {at: Q1, ratio: 1000/5}
    vt: {at: bus1, ratio: 10000/100}
    settings: &incomer
      overcurrent1: {pickup: 4.5 A, delay: 1.1s}
    logic: &incomer_leds
      VD1: {when: overcurrent1.operate, reset: acknowledge}
      VD2: {when: undervoltage1.operate, reset: acknowledge}
      VD3: vt_failure.operate
  incomer2:
    device: РС83-АВ3
    breaker: Q2
    ct: {at: Q2, ratio: 1000/5}
    vt: {at: bus2, ratio: 10000/100}
    settings: *incomer
    logic: *incomer_leds

  coupler:
    device: РС83-АВ3
    breaker: QC
    ct: {at: QC, ratio: 600/5}
    settings:
      overcurrent1: {pickup: 5 A, delay: 0.8s}
    logic: &leds
      VD1: {when: overcurrent1.operate, reset: acknowledge}

  feeder1:
    device: РС83-АВ3
    breaker: QF1
    ct: {at: QF1, ratio: 300/5}
    settings: &feeder
      overcurrent1: {pickup: 5 A, delay: 0.5s}
    logic: *leds
  feeder2: {device: РС83-АВ3, breaker: QF2, ct: {at: QF2, ratio: 300/5}, settings: *feeder, logic: *leds}
  feeder3: {device: РС83-АВ3, breaker: QF3, ct: {at: QF3, ratio: 300/5}, settings: *feeder, logic: *leds}
  feeder4: {device: РС83-АВ3, breaker: QF4, ct: {at: QF4, ratio: 300/5}, settings: *feeder, logic: *leds}

  vt1:
    device: РС83-В1
    vt: {at: bus1, ratio: 10000/100}
    settings: &vt
      undervoltage1: {pickup: 70 V, phases: any, delay: 2s, label: low voltage alarm}
      residual_voltage1: {pickup: 25 V, delay: 2s, label: earth fault alarm}
      vt_failure: {delay: 2s, label: VT circuit alarm}
    logic: &vt_leds
      VD1: {when: undervoltage1.operate, reset: acknowledge}
      VD2: {when: residual_voltage1.operate, reset: acknowledge}
      VD3: {when: vt_failure.operate, reset: acknowledge}
  vt2: {device: РС83-В1, vt: {at: bus2, ratio: 10000/100}, settings: *vt, logic: *vt_leds}

schemes:
  avr:
    kind: transfer
    incomers: [incomer1, incomer2]
    coupler: coupler
    undervoltage: 0.4
    delay: 1s
    restore: break-before-make
    restore_delay: 5s
  arc:
    kind: arc_three_channel
    coupler: coupler
    sections: &sections
      - {incomer: incomer1, upstream: hv1, feeders: [feeder1, feeder2], cells: [vt1]}
      - {incomer: incomer2, upstream: hv2, feeders: [feeder3, feeder4], cells: [vt2]}
  lzsh: {kind: bus_blocking, coupler: coupler, sections: *sections}
  urov: {kind: breaker_failure, coupler: coupler, sections: *sections}
