description: A short return of source 2 does nothing; a lasting one opens the coupler, then closes Q2
topology: ../topology.yaml
duration: 3.7s
set: {schemes.avr.restore_delay: 1s}
steps:
  - {at: 0.1s, do: source_off, target: grid2}
  - {at: 1.4s, do: source_on, target: grid2, for: 0.8s}
  - {at: 2.3s, do: source_on, target: grid2}
expect:
  - {breaker: QC, stays: closed, during: [1.3s, 3.3s]}
  - {breaker: QC, opens: [3.4s, 3.45s]}
  - {breaker: Q2, closes: [3.48s, 3.53s]}
  - {never: Q1.closed and Q2.closed and QC.closed}
