description: A block that arrives after 0.12 s lets the coupler trip for a fault on a line
topology: ../topology.yaml
duration: 0.5s
steps:
  - {at: 0s, do: delay, target: lzsh_ps2_coupler, forward: 0.15s}
  - {at: 0.1s, do: fault, target: PS2, position: 0.1}
expect:
  - {breaker: QX, opens: [0.28s, 0.33s]}
