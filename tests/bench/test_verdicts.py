import pytest

import rzalab
from tests.support.panels import FEEDER

# Q opens at 0.15 s and 0.65 s and closes at 0.38 s; the bus C follows it.
SCENARIO = """\
topology: feeder.yaml
duration: 1s
steps:
  - {at: 0.1s, do: open, target: Q, for: 0.2s}
  - {at: 0.6s, do: open, target: Q}
expect:
  - %s
"""


@pytest.mark.parametrize(
    ("expectation", "passed", "observed"),
    [
        ("{breaker: Q, opens: [0.15s, 0.15s]}", True, "at 0.15s"),
        ("{breaker: Q, opens: [0.2s, 0.6s]}", False, "at 0.15s, 0.65s"),
        ("{breaker: Q, closes: [0s, 0.3s]}", False, "at 0.38s"),
        ("{breaker: Q, opens: [0s, 1s], times: 2}", True, "at 0.15s, 0.65s"),
        ("{breaker: Q, opens: [0s, 1s], times: 1}", False, "at 0.15s, 0.65s"),
        ("{breaker: Q, closes: [0.5s, 1s], times: 0}", True, "at 0.38s"),
        ("{breaker: Q, stays: closed}", False, "open at 0.15s"),
        ("{breaker: Q, stays: open}", False, "closed at 0s"),
        ("{breaker: Q, stays: closed, during: [0.38s, 0.649s]}", True, "held"),
        ("{breaker: Q, stays: closed, during: [0.38s, 0.65s]}", False, "open at 0.65s"),
        ("{breaker: Q, stays: closed, during: [0.2s, 0.3s]}", False, "open at 0.2s"),
        ("{breaker: Q, ends: open}", True, "open"),
        ("{breaker: Q, ends: closed}", False, "open"),
        ("{signal: C.live, falls: [0.1s, 0.2s]}", True, "at 0.15s"),
        ("{signal: A.live, rises: [0s, 1s]}", False, "never"),
        ("{signal: A.live, stays: true}", True, "held"),
        ("{signal: L.fault, stays: high}", False, "low at 0s"),
        ("{sequence: [Q opens, C.live rises, Q opens]}", True, "at 0.15s, 0.38s, 0.65s"),
        ("{sequence: [Q closes, Q opens, Q closes]}", False, 'no "Q closes" after 0.65s'),
        ("{sequence: [Q closes, C.live rises]}", False, 'no "C.live rises" after 0.38s'),
        ("{never: C.live and not Q.closed}", True, "held"),
        ("{never: A.live and not C.live}", False, "true at 0.15s"),
        ("{always: Q.closed or A.live}", True, "held"),
        ("{always: Q.closed, during: [0.5s, 1s]}", False, "false at 0.65s"),
    ],
)
async def test_verdict_says_what_was_observed(write, expectation, passed, observed):
    write("feeder.yaml", FEEDER)
    result = await rzalab.run_scenario(write("scenario.yaml", SCENARIO % expectation))
    assert [(verdict.passed, verdict.observed) for verdict in result.verdicts] == [(passed, observed)]
    assert result.passed == passed
