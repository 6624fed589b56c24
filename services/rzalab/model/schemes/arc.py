"""Arc protection of a switchgear (дуговая защита): which channel watches what, in each published variant."""

from abc import abstractmethod

from rzalab.model.cells import Metres
from rzalab.model.schemes.arc_panel import ArcPanel, Watch
from rzalab.model.schemes.draft import Draft
from rzalab.model.schemes.sections import Section, SectionScheme
from rzalab.terminal.devices.pd import PD_01, PD_02
from rzalab.terminal.devices.rs40_ark import ARK_01

_COUPLER_SIDES = ("entry", "busbar")
"""The coupler's compartments on sections 1 and 2."""


class _Arc(SectionScheme):
    """An arc is cleared by the nearest breaker that carries its current."""

    fibre_per_compartment: Metres = 2

    def expand(self, name: str, draft: Draft) -> None:
        panel = ArcPanel(name, draft, self.fibre_per_compartment)
        for section in self.sections:
            self.incomer(panel, section, self.coupler)
            for feeder in section.feeders:
                self.feeder(panel, feeder, section)
            for cell in section.cells:
                self.passive(panel, cell, section)
            if section.upstream and panel.has_cell(section.upstream):
                self.incomer(panel, Section.model_construct(incomer=section.upstream), None)
        if self.coupler:
            self.coupler_cell(panel, self.coupler, (self.sections[0].incomer, self.sections[1].incomer))

    @abstractmethod
    def incomer(self, panel: ArcPanel, section: Section, coupler: str | None) -> None: ...

    @abstractmethod
    def feeder(self, panel: ArcPanel, feeder: str, section: Section) -> None: ...

    @abstractmethod
    def passive(self, panel: ArcPanel, cell: str, section: Section) -> None:
        """A cell without a breaker."""

    @abstractmethod
    def coupler_cell(self, panel: ArcPanel, coupler: str, incomers: tuple[str, str]) -> None: ...

    def feeding(self, section: Section) -> tuple[str | None, str]:
        """The two terminals that the section can be fed through."""
        return self.coupler, section.incomer


def _before_the_breaker(panel: ArcPanel, section: Section) -> list[str]:
    """What only the upstream breaker can clear."""
    auxiliaries = [compartment for cell in section.auxiliaries for compartment in panel.compartments(cell)]
    return [*panel.compartments(section.incomer, "entry", "breaker"), *auxiliaries]


def _incomer_busbar(panel: ArcPanel, section: Section, coupler: str | None) -> Watch:
    # The published schemes leave the coupler out here, and so miss this arc while the coupler feeds the section.
    return Watch(panel.compartments(section.incomer, "busbar"), section.incomer, (coupler, None))


class TwoChannel(_Arc):
    """Each bay's РС83 watches its own cell."""

    def host(self, panel: ArcPanel, terminal: str, *watches: Watch) -> None:
        panel.on_terminal(terminal, *watches)

    def incomer(self, panel: ArcPanel, section: Section, coupler: str | None) -> None:
        upstream = Watch(_before_the_breaker(panel, section), tells=(None, section.upstream), bars_transfer=True)
        self.host(panel, section.incomer, _incomer_busbar(panel, section, coupler), upstream)

    def feeder(self, panel: ArcPanel, feeder: str, section: Section) -> None:
        on_section = Watch(panel.compartments(feeder, "breaker", "busbar"), tells=self.feeding(section))
        self.host(panel, feeder, Watch(panel.compartments(feeder, "cable"), feeder), on_section)

    def passive(self, panel: ArcPanel, cell: str, section: Section) -> None:
        panel.on_ark02(cell, section.incomer, Watch(panel.compartments(cell), tells=self.feeding(section)))

    def coupler_cell(self, panel: ArcPanel, coupler: str, incomers: tuple[str, str]) -> None:
        whole_cell = Watch(panel.compartments(coupler), tells=incomers)
        self.host(panel, coupler, Watch(panel.compartments(coupler, "busbar"), coupler), whole_cell)


class PdOnly(TwoChannel):
    """The same channels on ПД devices."""

    def host(self, panel: ArcPanel, terminal: str, *watches: Watch) -> None:
        panel.on_coils(terminal, PD_02, terminal, *watches)

    def passive(self, panel: ArcPanel, cell: str, section: Section) -> None:
        panel.on_coils(cell, PD_01, section.incomer, Watch(panel.compartments(cell), tells=self.feeding(section)))


class CommonFibre(TwoChannel):
    """One fibre runs through all of a section's busbar compartments, so a dead cell is still watched."""

    def incomer(self, panel: ArcPanel, section: Section, coupler: str | None) -> None:
        upstream = Watch(_before_the_breaker(panel, section), tells=(None, section.upstream), bars_transfer=True)
        panel.on_terminal(section.incomer, Watch(_busbars(panel, section), section.incomer), upstream)

    def coupler_cell(self, panel: ArcPanel, coupler: str, incomers: tuple[str, str]) -> None:
        panel.on_terminal(coupler, *(Watch(_busbars(panel, section), coupler) for section in self.sections))
        panel.on_ark01_through(coupler, Watch(panel.compartments(coupler), tells=incomers))


def _busbars(panel: ArcPanel, section: Section) -> list[str]:
    cells = (section.incomer, *section.feeders, *section.cells)
    return [compartment for cell in cells for compartment in panel.compartments(cell, "busbar")]


class Economy(_Arc):
    """Long fibres from ПД-02 on the incomers and the coupler; a feeder watches only its cable."""

    def incomer(self, panel: ArcPanel, section: Section, coupler: str | None) -> None:
        on_section = self._on_section(panel, section)
        if coupler:
            on_section += panel.compartments(coupler, _COUPLER_SIDES[self.sections.index(section)], "breaker")
        upstream = Watch(_before_the_breaker(panel, section), section.upstream, bars_transfer=True)
        panel.on_coils(section.incomer, PD_02, section.incomer, upstream, Watch(on_section, section.incomer))

    def feeder(self, panel: ArcPanel, feeder: str, section: Section) -> None:
        panel.on_coils(feeder, ARK_01, feeder, Watch(panel.compartments(feeder, "cable"), feeder))

    def passive(self, panel: ArcPanel, cell: str, section: Section) -> None:
        """The long fibres cross it."""

    def coupler_cell(self, panel: ArcPanel, coupler: str, incomers: tuple[str, str]) -> None:
        watches = [
            Watch([*self._on_section(panel, section), *panel.compartments(coupler, side)], coupler)
            for section, side in zip(self.sections, _COUPLER_SIDES, strict=True)
        ]
        panel.on_coils(coupler, PD_02, coupler, *watches)

    @staticmethod
    def _on_section(panel: ArcPanel, section: Section) -> list[str]:
        found = panel.compartments(section.incomer, "busbar")
        found += [part for feeder in section.feeders for part in panel.compartments(feeder, "breaker", "busbar")]
        return found + [part for cell in section.cells for part in panel.compartments(cell)]


class ThreeChannel(_Arc):
    """A channel for each compartment: on РС83-АВ3 in the bays, and РС40-АРК-03 in the other cells."""

    def host(self, panel: ArcPanel, terminal: str, *watches: Watch) -> None:
        panel.on_terminal(terminal, *watches)

    def incomer(self, panel: ArcPanel, section: Section, coupler: str | None) -> None:
        terminal, upstream = section.incomer, (None, section.upstream)
        breaker = Watch(panel.compartments(terminal, "breaker"), tells=upstream, bars_transfer=True)
        entry = Watch(panel.compartments(terminal, "entry"), tells=upstream)
        self.host(panel, terminal, _incomer_busbar(panel, section, coupler), breaker, entry)
        for cell in section.auxiliaries:
            _channel_each(panel, cell, terminal, upstream)

    def feeder(self, panel: ArcPanel, feeder: str, section: Section) -> None:
        others = [
            Watch(panel.compartments(feeder, name), tells=self.feeding(section)) for name in ("breaker", "busbar")
        ]
        self.host(panel, feeder, Watch(panel.compartments(feeder, "cable"), feeder), *others)

    def passive(self, panel: ArcPanel, cell: str, section: Section) -> None:
        _channel_each(panel, cell, section.incomer, self.feeding(section))

    def coupler_cell(self, panel: ArcPanel, coupler: str, incomers: tuple[str, str]) -> None:
        first_side = Watch(panel.compartments(coupler, "entry"), coupler, (incomers[0], None))
        second_side = Watch(panel.compartments(coupler, "busbar"), coupler, (None, incomers[1]))
        self.host(
            panel, coupler, first_side, Watch(panel.compartments(coupler, "breaker"), tells=incomers), second_side
        )


def _channel_each(panel: ArcPanel, cell: str, fed_like: str, tells: tuple[str | None, str | None]) -> None:
    """In the order in which the cell lists its compartments; any beyond three share the last channel."""
    compartments = panel.compartments(cell)
    groups = (compartments[:1], compartments[1:2], compartments[2:])
    panel.on_ark03(cell, fed_like, *(Watch(group, tells=tells) for group in groups))


class Ark03(ThreeChannel):
    """The same channels on a РС40-АРК-03 in every cell, for terminals without optics."""

    def host(self, panel: ArcPanel, terminal: str, *watches: Watch) -> None:
        panel.on_ark03(terminal, terminal, *watches)
