description: A weakness of the scheme as published; ВНР recloses an incomer that was opened by hand
topology: ../topology.yaml
duration: 1.5s
set: {schemes.avr.restore_delay: 1s}
steps:
  - {at: 0.1s, do: open, target: Q1}
expect:
  - {breaker: Q1, closes: [1.25s, 1.3s]}
