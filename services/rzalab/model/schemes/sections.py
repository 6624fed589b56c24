"""A switchgear of one or two sections, as the schemes that span it describe it."""

from collections import Counter
from typing import Annotated, Self

from pydantic import Field, model_validator

from rzalab.base.names import quoted
from rzalab.base.schema import Items, Schema, reference, reject
from rzalab.model.schemes.draft import Scheme, TerminalName

_CellName = Annotated[str, reference("cell")]


class Section(Schema):
    """Секция шин."""

    incomer: TerminalName
    upstream: TerminalName | None = None
    """The terminal of the breaker that feeds the incomer, such as the transformer's 35 kV one."""
    feeders: Items[TerminalName] = []
    cells: Items[_CellName] = []
    """Cells on the section that have no breaker: ТН, СР."""
    auxiliaries: Items[_CellName] = []
    """Cells before the incomer's breaker: ТСН."""

    @model_validator(mode="after")
    def _check_upstream(self) -> Self:
        if self.auxiliaries and not self.upstream:
            reject("auxiliaries", "only the breaker above the incomer can clear these cells; name its `upstream:`")
        return self


class SectionScheme(Scheme):
    sections: Annotated[list[Section], Field(min_length=1, max_length=2)]
    coupler: TerminalName | None = None

    @model_validator(mode="after")
    def _check_members(self) -> Self:
        if self.coupler and len(self.sections) < 2:
            reject("coupler", "a coupler joins two sections")
        if not self.coupler and len(self.sections) == 2:
            reject("sections", "two sections need their `coupler:`; sections that have none each take a scheme")
        members = [name for one in self.sections for name in (one.incomer, *one.feeders, *one.cells, *one.auxiliaries)]
        name, count = Counter([*members, self.coupler]).most_common(1)[0]
        if count > 1:
            reject("sections", f"{quoted(name)} is listed twice")
        return self
