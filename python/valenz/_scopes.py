"""The scope readings of a sentence."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

from ._stored import Stored


@dataclass(frozen=True)
class Scopes(Stored):
    """A sequence of formulas. A notebook draws their dominance constraint.

    `count` is the number of all there are, listed or not, or None if that is too hard to count.
    """

    __module__ = "valenz"

    readings: list[str]
    count: int | None
    _svg: str = field(repr=False)

    @property
    def complete(self) -> bool:
        """Whether all readings are listed."""
        return len(self.readings) == self.count

    def svg(self) -> str:
        """A picture of the dominance constraint, as the text of an SVG file."""
        return self._svg

    _repr_svg_ = svg

    def __len__(self) -> int:
        return len(self.readings)

    def __iter__(self) -> Iterator[str]:
        return iter(self.readings)

    def __getitem__(self, index: int) -> str:
        return self.readings[index]
