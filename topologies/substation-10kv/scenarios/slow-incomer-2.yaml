description: Q2 takes 0.7 s to open, so the two 0.5 s pulses miss each other and there is no transfer
topology: ../topology.yaml
duration: 3s
set: {breakers.Q2.open_time: 0.7s}
steps:
  - {at: 0.2s, do: source_off, target: grid2}
expect:
  - {breaker: Q2, opens: [1.91s, 1.95s]}
  - {sequence: [incomer2.KL16 falls, incomer2.KL17 rises]}
  - {breaker: QC, stays: open}
