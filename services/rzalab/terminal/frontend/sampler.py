"""The analog-to-digital converter (АЦП): rebuilds samples from the waveforms on one input."""

import math

import numpy as np
from numpy.typing import NDArray

from rzalab.base.units import NEVER, SECOND
from rzalab_protocol import Analog

SAMPLES_PER_CYCLE = 40
COUNTS_PER_UNIT = 100_000
"""Samples are integers, so that filtering is exact however the scans are batched."""

_FULL_SCALE = 10_000


class Sampler:
    """Sample number n is taken n/40 of a nominal cycle after the start of the run."""

    def __init__(self, frequency: int) -> None:
        self._frequency = frequency
        self._rate = frequency * SAMPLES_PER_CYCLE
        self._waveforms: list[tuple[int, Analog]] = []

    def feed(self, waveform: Analog, *, settled: bool = False) -> None:
        """Replaces the waveform from its stamp on; a `settled` one has also stood for all time before."""
        first = -NEVER if settled else -(-waveform.t_us * self._rate // SECOND)
        while len(self._waveforms) > 1 and self._waveforms[1][0] < first - 2 * SAMPLES_PER_CYCLE:
            del self._waveforms[0]
        self._waveforms.append((first, waveform))

    def periodic_from(self) -> int:
        """The sample from which every cycle repeats the one before."""
        if not self._waveforms:
            return -NEVER
        first, waveform = self._waveforms[-1]
        if waveform.hz != self._frequency and (any(waveform.phasor) or waveform.harmonics):
            return NEVER
        return max(first, self._dc_ends(waveform))

    def samples(self, start: int, stop: int) -> NDArray[np.int64]:
        values = np.zeros(stop - start)
        for first, waveform in self._waveforms:
            if first < stop:
                values[max(first - start, 0) :] = self._instantaneous(waveform, np.arange(max(first, start), stop))
        return np.asarray(np.rint(values.clip(-_FULL_SCALE, _FULL_SCALE) * COUNTS_PER_UNIT), dtype=np.int64)

    def _instantaneous(self, waveform: Analog, numbers: NDArray[np.int64]) -> NDArray[np.float64]:
        elapsed = numbers / self._rate - waveform.t_us / SECOND
        # Reduced to one cycle first, so that a steady wave repeats to the last bit.
        turns = numbers % SAMPLES_PER_CYCLE / SAMPLES_PER_CYCLE + (waveform.hz - self._frequency) * elapsed
        values = np.zeros(len(numbers))
        for order, real, imaginary in ((1, *waveform.phasor), *waveform.harmonics):
            # The anti-aliasing filter is ideal.
            if order < SAMPLES_PER_CYCLE / 2:
                angle = 2 * math.pi * order * turns
                values += math.sqrt(2) * (real * np.cos(angle) - imaginary * np.sin(angle))
        if waveform.dc:
            initial, tau_us = waveform.dc
            decaying = initial * np.exp(-elapsed.clip(0) * SECOND / tau_us)
            values += np.where(numbers < self._dc_ends(waveform), decaying, 0)
        return values

    def _dc_ends(self, waveform: Analog) -> int:
        """The sample by which the decaying term is under one count."""
        if not waveform.dc:
            return -NEVER
        initial, tau_us = waveform.dc
        lasts = tau_us * math.log1p(abs(initial) * COUNTS_PER_UNIT)
        return math.ceil((waveform.t_us + lasts) * self._rate / SECOND)
