"""The one-cycle Fourier filter (фильтр Фурье) over all of a terminal's analog inputs."""

import math

import numpy as np

from rzalab.base.names import quoted
from rzalab.base.units import MILLISECOND, NEVER, SECOND
from rzalab.terminal.frontend.measurements import ANALOG_INPUTS, Measurements
from rzalab.terminal.frontend.sampler import COUNTS_PER_UNIT, SAMPLES_PER_CYCLE, Sampler
from rzalab_protocol import Analog

SCAN_PERIOD = MILLISECOND

_SCANS_PER_BATCH = 32
_WEIGHT = 2**22
_ANGLES = 2 * math.pi * np.arange(SAMPLES_PER_CYCLE) / SAMPLES_PER_CYCLE
_KERNEL = np.rint(_WEIGHT * np.array([np.cos(_ANGLES), -np.sin(_ANGLES)])).astype(np.int64)
_TO_RMS = math.sqrt(2) / (SAMPLES_PER_CYCLE * _WEIGHT * COUNTS_PER_UNIT)


class FrontEnd:
    """Each scan sees the fundamental of the last cycle of samples, so a step takes a cycle to come through."""

    def __init__(self, frequency: int) -> None:
        self._rate = frequency * SAMPLES_PER_CYCLE
        self._samplers = {name: Sampler(frequency) for name in ANALOG_INPUTS}
        self._batch: dict[int, Measurements] = {}
        self._steady_from = -NEVER

    def feed(self, waveform: Analog, *, settled: bool = False) -> None:
        if waveform.name not in self._samplers:
            raise ValueError(f"it has no analog input {quoted(waveform.name)}")
        self._samplers[waveform.name].feed(waveform, settled=settled)
        self._steady_from = max(one.periodic_from() for one in self._samplers.values()) + SAMPLES_PER_CYCLE
        self._batch = {}

    def moving(self, now: int) -> bool:
        """Whether a later scan can measure anything other than the scan at `now` does."""
        return self._last_sample(now) < self._steady_from

    def measure(self, now: int) -> Measurements:
        if now not in self._batch:
            self._batch = self._filter(range(now, now + _SCANS_PER_BATCH * SCAN_PERIOD, SCAN_PERIOD))
        return self._batch[now]

    def _last_sample(self, now: int) -> int:
        return now * self._rate // SECOND

    def _filter(self, scans: range) -> dict[int, Measurements]:
        """Works ahead on the waveforms as they stand; a new waveform discards the result."""
        start, stop = self._last_sample(scans[0]) - SAMPLES_PER_CYCLE, self._last_sample(scans[-1]) + 1
        samples = np.array([sampler.samples(start, stop) for sampler in self._samplers.values()])
        sums = (samples[:, None] * _KERNEL[:, np.arange(start, stop) % SAMPLES_PER_CYCLE]).cumsum(axis=2)
        ends = np.array([self._last_sample(scan) - start for scan in scans])
        windows = (sums[:, :, ends] - sums[:, :, ends - SAMPLES_PER_CYCLE]) * _TO_RMS
        rows = list(map(tuple, (windows[:, 0] + 1j * windows[:, 1]).T.tolist()))
        distinct = {row: Measurements(row) for row in set(rows)}
        return {scan: distinct[row] for scan, row in zip(scans, rows, strict=True)}
