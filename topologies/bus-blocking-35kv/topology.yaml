format: 1
description: Directional ЛЗШ of a 35 kV station that is fed by every line

buses:
  bus1: {kv: 35}
  bus2: {kv: 35}
  PS1_head: {kv: 35}
  PS2_head: {kv: 35}
  FES1_head: {kv: 35}
  FES2_head: {kv: 35}
  PS1_end: {kv: 35}
  PS2_end: {kv: 35}
  FES1_end: {kv: 35}
  FES2_end: {kv: 35}

# A solar plant is taken as a weak source, which feeds a fault with about 300 A.
sources:
  grid1: {bus: PS1_end, kv: 37, z1: 0.8+5j, z0: -6000j}
  grid2: {bus: PS2_end, kv: 37, angle: -1, z1: 1+6j, z0: -6000j}
  solar1: {bus: FES1_end, kv: 37, angle: 15, z1: 10+68j, z0: -60000j}
  solar2: {bus: FES2_end, kv: 37, angle: 15, z1: 10+68j, z0: -60000j}

breakers:
  Q1: {from: bus1, to: PS1_head}
  Q2: {from: bus1, to: FES1_head}
  Q3: {from: bus2, to: FES2_head}
  Q4: {from: bus2, to: PS2_head}
  QX: {from: bus1, to: bus2}

lines:
  PS1: {from: PS1_head, to: PS1_end, km: 10, z1: 0.25+0.4j, z0: 0.4+1.4j}
  PS2: {from: PS2_head, to: PS2_end, km: 12, z1: 0.25+0.4j, z0: 0.4+1.4j}
  FES1: {from: FES1_head, to: FES1_end, km: 2, z1: 0.25+0.4j, z0: 0.4+1.4j}
  FES2: {from: FES2_head, to: FES2_end, km: 2, z1: 0.25+0.4j, z0: 0.4+1.4j}

# МТЗ2 must be more sensitive than any МТЗ1 that it blocks.
terminals:
  ps1:
    device: РС83-АВ2
    breaker: Q1
    ct: {at: Q1, ratio: 300/5}
    vt: {at: bus1, ratio: 35000/100}
    settings:
      overcurrent1: {pickup: 3.5 A}
      overcurrent2: {pickup: 3 A, delay: 0.5s}
  fes1:
    device: РС83-АВ2
    breaker: Q2
    ct: {at: Q2, ratio: 300/5}
    vt: {at: bus1, ratio: 35000/100}
    settings:
      overcurrent1: {pickup: 3.5 A}
      overcurrent2: {pickup: 3 A, delay: 0.5s}
  fes2:
    device: РС83-АВ2
    breaker: Q3
    ct: {at: Q3, ratio: 300/5}
    vt: {at: bus2, ratio: 35000/100}
    settings:
      overcurrent1: {pickup: 3.5 A}
      overcurrent2: {pickup: 3 A, delay: 0.5s}
  ps2:
    device: РС83-АВ2
    breaker: Q4
    ct: {at: Q4, ratio: 300/5}
    vt: {at: bus2, ratio: 35000/100}
    settings:
      overcurrent1: {pickup: 3.5 A}
      overcurrent2: {pickup: 3 A, delay: 0.5s}
  coupler:
    device: РС83-АВ2
    breaker: QX
    ct: {at: QX, ratio: 300/5}
    vt: {at: bus1, ratio: 35000/100}
    settings:
      overcurrent1: {pickup: 3.25 A}

schemes:
  lzsh: {kind: directional_bus_blocking, sections: [[ps1, fes1], [ps2, fes2]], coupler: coupler}
