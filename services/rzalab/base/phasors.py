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


def negative_sequence(phases: Phases) -> complex:
    """Обратная последовательность."""
    a, b, c = phases
    return (a + ROTATE * ROTATE * b + ROTATE * c) / 3
