"""The same networks solved by OpenDSS. It reads the plain data and shares no formula with our solver."""

import math
import re
from collections.abc import Iterable, Mapping
from itertools import count, pairwise

import opendssdirect as dss

from rzalab.grid.solver import Poles, Solution
from tests.grid.networks import Data

CONTACT_OHMS_PER_KV = 1e-7
"""OpenDSS inverts admittances, so a closed pole and a bolted fault need some resistance."""
_INSULATION_OHMS_PER_KV = 1e8
"""From every bus and star point to earth: without it a dead or unearthed island is singular."""
_SECTION_RADIANS = 0.004
"""The electrical length of one lumped pi section. Its error is about a twelfth of this squared."""
_PHASES = (1, 2, 3)


def solved_by_opendss(
    network: Data, *faults: Data, poles: Mapping[str, Poles] | None = None, sources_off: Iterable[str] = ()
) -> Solution:
    model = _Model(network)
    for name, source in network["sources"].items():
        if name not in sources_off:
            model.source(source)
    for load in network.get("loads", {}).values():
        model.load(load)
    for transformer in network.get("transformers", {}).values():
        model.transformer(transformer)
    for name, line in network.get("lines", {}).items():
        model.line(line, [fault for fault in faults if fault["target"] == name])
    for fault in faults:
        if fault["target"] in network["buses"]:
            model.fault(fault["target"], fault)
    contacts = {
        name: model.breaker(breaker, (poles or {}).get(name, [breaker.get("closed", True)] * 3))
        for name, breaker in network.get("breakers", {}).items()
    }
    dss.Text.Command("solve mode=direct")
    return Solution(
        {name: _voltages(name) for name in network["buses"]},
        {name: tuple(_current(pole) if pole else 0j for pole in contacts[name]) for name in contacts},
    )


def _voltages(bus: str) -> tuple[complex, ...]:
    dss.Circuit.SetActiveBus(bus)
    parts = dss.Bus.Voltages()
    by_node = dict(zip(dss.Bus.Nodes(), map(complex, parts[::2], parts[1::2]), strict=True))
    return tuple(by_node[phase] for phase in _PHASES)


def _current(element: str) -> complex:
    dss.Circuit.SetActiveElement(element)
    return complex(*dss.CktElement.Currents()[:2])


def _limb(winding: str, phase: int, star: int) -> tuple[list[int], int]:
    """A winding's two nodes, and how many degrees its voltage leads phase A of its bus."""
    if winding == "D":
        return [phase + 1, (phase + 1) % 3 + 1], 30 - 120 * phase
    return [phase + 1, 0 if winding == "YN" else star], -120 * phase


class _Model:
    def __init__(self, network: Data) -> None:
        self._kv = {name: bus["kv"] for name, bus in network["buses"].items()}
        # Names for elements and inner buses, and numbers for nodes beyond the three phases.
        self._numbers = count(4)
        dss.Text.Command("clear")
        dss.Text.Command(f"set defaultbasefrequency={network.get('frequency', 50)}")
        dss.Text.Command("new circuit.reference bus1=unused")
        for bus in self._kv:
            for phase in _PHASES:
                self._insulate(bus, phase)

    def source(self, source: Data) -> None:
        z1, z0 = complex(source["z1"]), complex(source["z0"])
        self._new(
            "vsource",
            f"bus1={source['bus']} basekv={source['kv']} angle={source.get('angle', 0)}"
            f" z1=[{z1.real} {z1.imag}] z0=[{z0.real} {z0.imag}]",
        )

    def load(self, load: Data) -> None:
        self._new(
            "load",
            f"bus1={load['bus']} conn=delta model=2 kv={self._kv[load['bus']]}"
            f" kw={1000 * load['mw']} kvar={1000 * load['mvar']}",
        )

    def transformer(self, transformer: Data) -> None:
        """A bank of single-phase units, wired as a fitter would to get the clock number."""
        high, low, clock = re.fullmatch(r"(D|YN|Y)(D|YN|Y)(\d+)", transformer["group"].upper()).groups()
        hv, lv = transformer["hv"], transformer["lv"]
        hv_star, lv_star = next(self._numbers), next(self._numbers)
        self._insulate(hv, hv_star)
        self._insulate(lv, lv_star)
        hv_kv, lv_kv = (
            kv if winding == "D" else kv / math.sqrt(3)
            for kv, winding in zip(transformer["kv"], (high, low), strict=True)
        )
        kva = 1000 * transformer["mva"]
        resistance = 100 * transformer["pk_kw"] / kva
        reactance = math.sqrt(transformer["uk"] ** 2 - resistance**2)
        secondaries = {}
        for phase in range(3):
            (start, end), degrees = _limb(low, phase, lv_star)
            degrees -= 30 * int(clock)
            secondaries[degrees % 360] = f"{lv}.{start}.{end}"
            secondaries[(degrees + 180) % 360] = f"{lv}.{end}.{start}"
        for phase in range(3):
            (start, end), degrees = _limb(high, phase, hv_star)
            self._new(
                "transformer",
                f"phases=1 windings=2 buses=[{hv}.{start}.{end} {secondaries[degrees % 360]}] kvs=[{hv_kv} {lv_kv}]"
                f" kvas=[{kva / 3} {kva / 3}] xhl={reactance} %loadloss={resistance} ppm_antifloat=0",
            )

    def line(self, line: Data, faults: list[Data]) -> None:
        places = {fault["position"]: self._bus_like(line["to"]) for fault in faults}
        places |= {0: line["from"], 1: line["to"]}
        for fault in faults:
            self.fault(places[fault["position"]], fault)
        z1, z0, b1, b0 = complex(line["z1"]), complex(line["z0"]), line["b1"], line["b0"]
        radians_per_km = max(math.sqrt(abs(z) * b * 1e-6) for z, b in ((z1, b1), (z0, b0)))
        for near, far in pairwise(sorted(places)):
            km = (far - near) * line["km"]
            sections = int(km * radians_per_km / _SECTION_RADIANS) + 1
            joints = [self._bus_like(line["to"]) for _ in range(sections - 1)]
            for start, end in pairwise([places[near], *joints, places[far]]):
                self._new(
                    "line",
                    f"bus1={start} bus2={end} length={km / sections}"
                    f" r1={z1.real} x1={z1.imag} r0={z0.real} x0={z0.imag} b1={b1} b0={b0}",
                )

    def fault(self, bus: str, fault: Data) -> None:
        common = 0 if "G" in fault["phases"] else next(self._numbers)
        ohms = fault["resistance"] or CONTACT_OHMS_PER_KV * self._kv[bus]
        for phase, letter in zip(_PHASES, "ABC", strict=True):
            if letter in fault["phases"]:
                self._resistor(f"{bus}.{phase}", f"{bus}.{common}", ohms)

    def breaker(self, breaker: Data, closed: Iterable[bool]) -> list[str | None]:
        start, end = breaker["from"], breaker["to"]
        ohms = CONTACT_OHMS_PER_KV * self._kv[start]
        return [
            self._resistor(f"{start}.{phase}", f"{end}.{phase}", ohms) if is_closed else None
            for phase, is_closed in zip(_PHASES, closed, strict=True)
        ]

    def _bus_like(self, other: str) -> str:
        name = f"inner{next(self._numbers)}"
        self._kv[name] = self._kv[other]
        return name

    def _insulate(self, bus: str, node: int) -> None:
        self._resistor(f"{bus}.{node}", f"{bus}.0", _INSULATION_OHMS_PER_KV * self._kv[bus])

    def _resistor(self, start: str, end: str, ohms: float) -> str:
        return self._new("reactor", f"phases=1 bus1={start} bus2={end} r={ohms} x=0")

    def _new(self, kind: str, properties: str) -> str:
        name = f"{kind}.e{next(self._numbers)}"
        dss.Text.Command(f"new {name} {properties}")
        return name
