description: The wire to the coupler's close coil is cut; Q1 opens and the section stays dead
topology: ../topology.yaml
duration: 2.5s
steps:
  - {at: 0.1s, do: cut, target: avr_transfer1}
  - {at: 0.2s, do: source_off, target: grid1}
expect:
  - {signal: incomer1.KL5, rises: [1.27s, 1.31s]}
  - {breaker: QC, stays: open}
  - {signal: bus1.live, ends: low}
