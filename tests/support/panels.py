"""A small topology for tests to build on, and ways to read an event log."""

FEEDER = """\
format: 1
buses: {A: {kv: 10}, B: {kv: 10}, C: {kv: 10}}
sources:
  grid: {bus: A, kv: 10, z1: 1j, z0: 1j}
breakers:
  Q: {from: A, to: B}
lines:
  L: {from: B, to: C, km: 1, z1: 1j, z0: 1j}
switches:
  S: {closed: false}
"""

RELAY_CHAIN = (
    FEEDER
    + """\
terminals:
  one: {device: РС83-А2М, logic: {KL2: DI5}}
  two: {device: РС83-А2М, logic: {KL2: DI5}}
wires:
  into_one: {when: S.closed, to: one.DI5}
  between: {when: one.KL2, to: two.DI5}
  trip: {when: two.KL2, to: Q.trip}
"""
)


def changes(events, signal):
    """The signal's changes after its initial value, as (milliseconds, value)."""
    return [(event.t_us / 1000, event.value) for event in events if event.signal == signal][1:]


def breaker_moves(events):
    return [
        f"{event.source} {'closes' if event.value else 'opens'}"
        for event in events
        if event.t_us and event.name == "closed" and event.source.startswith("Q")
    ]
