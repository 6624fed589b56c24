format: 1
description: Arc protection on the two optical channels of each bay's РС83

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
  QF2: {from: bus2, to: F2_head}
loads:
  load1: {bus: F1_head, mw: 2, mvar: 0.8}
  load2: {bus: F2_head, mw: 2, mvar: 0.8}

cells:
  incomer1: {entry: T1_lv, breaker: T1_lv, busbar: bus1}
  incomer2: {entry: T2_lv, breaker: T2_lv, busbar: bus2}
  coupler: {entry: bus1, breaker: bus1, busbar: bus2}
  feeder1: {cable: F1_head, breaker: bus1, busbar: bus1}
  feeder2: {cable: F2_head, breaker: bus2, busbar: bus2}
  vt1: {entry: bus1, equipment: bus1, busbar: bus1}
  vt2: {entry: bus2, equipment: bus2, busbar: bus2}
  disconnector: {entry: bus1, equipment: bus1, busbar: bus1}
  aux1: {entry: T1_lv, equipment: T1_lv}
  aux2: {entry: T2_lv, equipment: T2_lv}

terminals:
  hv1:
    device: РС83-А2М
    breaker: QH1
    ct: {at: QH1, ratio: 300/5}
    settings: {overcurrent1: {pickup: 5.5 A, delay: 1.4s}}
  hv2:
    device: РС83-А2М
    breaker: QH2
    ct: {at: QH2, ratio: 300/5}
    settings: {overcurrent1: {pickup: 5.5 A, delay: 1.4s}}
  incomer1:
    device: РС83-АВ2
    breaker: Q1
    ct: {at: Q1, ratio: 1000/5}
    settings: {overcurrent1: {pickup: 4.5 A, delay: 1.1s}}
  incomer2:
    device: РС83-АВ2
    breaker: Q2
    ct: {at: Q2, ratio: 1000/5}
    settings: {overcurrent1: {pickup: 4.5 A, delay: 1.1s}}
  coupler:
    device: РС83-А2М
    breaker: QC
    ct: {at: QC, ratio: 600/5}
    settings: {overcurrent1: {pickup: 5 A, delay: 0.8s}}
  feeder1:
    device: РС83-А2.0
    breaker: QF1
    ct: {at: QF1, ratio: 300/5}
    settings: {overcurrent1: {pickup: 5 A, delay: 0.5s}}
  feeder2:
    device: РС83-А2.0
    breaker: QF2
    ct: {at: QF2, ratio: 300/5}
    settings: {overcurrent1: {pickup: 5 A, delay: 0.5s}}

schemes:
  arc:
    kind: arc_two_channel
    coupler: coupler
    sections:
      - {incomer: incomer1, upstream: hv1, feeders: [feeder1], cells: [vt1, disconnector], auxiliaries: [aux1]}
      - {incomer: incomer2, upstream: hv2, feeders: [feeder2], cells: [vt2], auxiliaries: [aux2]}
