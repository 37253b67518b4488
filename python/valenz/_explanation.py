"""Why a sentence has no reading."""

from __future__ import annotations

from dataclasses import dataclass, field

from . import _native
from ._analysis import Analysis
from ._reading import Fault, Reading
from ._stored import Stored


@dataclass(frozen=True)
class Explanation(Stored):
    """Why a sentence has no reading. It is false if the sentence has one.

    `faults` is a small set of violated constraints, or empty if the search found none. `near_miss` is
    the tree that would be a reading but for them. A notebook draws it.
    """

    __module__ = "valenz"

    text: str
    words: list[str] = field(repr=False)
    has_reading: bool = field(repr=False)
    message: str
    faults: list[Fault] = field(repr=False)
    near_miss: Reading | None = field(repr=False)
    _svg: str = field(repr=False)

    @classmethod
    def _of(cls, analysis: Analysis, found: _native.ExplanationFields | None) -> Explanation:
        if found is None:
            if not analysis:
                raise analysis._why_none()
            return cls(
                analysis.text, analysis.words, True, "the sentence has a reading", [], None, analysis[0].svg()
            )
        faults = [Fault(*fault) for fault in found["faults"]]
        near_miss = Reading(found["near_miss"]) if found["near_miss"] else None
        return cls(analysis.text, analysis.words, False, found["message"], faults, near_miss, found["svg"])

    def svg(self) -> str:
        """A picture with the words at fault marked, as the text of an SVG file."""
        return self._svg

    _repr_svg_ = svg

    def __bool__(self) -> bool:
        return not self.has_reading

    def __str__(self) -> str:
        return self.message
