"""Three-phase arithmetic."""

import cmath
import math

Phases = tuple[complex, complex, complex]
"""The rms phasors of phases A, B and C."""

PHASE_NAMES = "ABC"
ROTATE = cmath.rect(1, 2 * math.pi / 3)
"""The operator a: a turn of 120°."""
SQRT3 = math.sqrt(3)


def between_phases(phases: Phases) -> Phases:
    """Line values AB, BC and CA (междуфазные)."""
    a, b, c = phases
    return a - b, b - c, c - a


def polar(phases: Phases) -> list[tuple[float, float]]:
    """Magnitudes and degrees, for output. Under a thousandth there is only the solver's leak, so that is zero."""
    return [
        (round(abs(phasor), 6), round(math.degrees(cmath.phase(phasor)), 4) + 0.0)
        if abs(phasor) >= 1e-3
        else (0.0, 0.0)
        for phasor in phases
    ]


def negative_sequence(phases: Phases) -> complex:
    """Обратная последовательность."""
    a, b, c = phases
    return (a + ROTATE * ROTATE * b + ROTATE * c) / 3
