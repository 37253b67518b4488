"""Why a sentence has no reading, and what would make it right."""

from __future__ import annotations

from dataclasses import dataclass, field

from . import _native
from ._analysis import Analysis
from ._reading import Fault, Reading
from ._stored import Stored


@dataclass(frozen=True)
class Edit(Stored):
    """One step of a repair: `replacement` takes the place of the slice `span` of the text.

    `kind` is "form", "word", "missing", "surplus" or "order". `words` has the positions of the words in
    the span, from 1, or of the nearest one. `reason` is for learners, and `rule` for grammar writers.
    """

    __module__ = "valenz"

    kind: str
    span: tuple[int, int]
    replacement: str
    words: list[int]
    reason: str
    rule: str | None

    def __str__(self) -> str:
        return self.reason


@dataclass(frozen=True)
class Explanation(Stored):
    """What is wrong with a sentence. It is false if the sentence has a reading and needs no repair.

    `faults` is a small set of violated constraints, or empty if the search found none. `near_miss` is
    the tree that would be a reading but for them. A notebook draws it.

    `repair` is the corrected sentence, or None unless that is clearly likelier than a gap in the
    grammar. `edits` lead to it, from left to right.
    """

    __module__ = "valenz"

    text: str
    words: list[str] = field(repr=False)
    has_reading: bool = field(repr=False)
    _svg: str = field(repr=False)
    message: str = "the sentence has a reading"
    faults: list[Fault] = field(default_factory=list, repr=False)
    near_miss: Reading | None = field(default=None, repr=False)
    repair: str | None = None
    edits: list[Edit] = field(default_factory=list, repr=False)

    @classmethod
    def _of(cls, analysis: Analysis, found: _native.ExplanationFields | None) -> Explanation:
        if found is None:
            if not analysis:
                raise analysis._why_none()
            return cls(analysis.text, analysis.words, True, analysis[0].svg())
        return cls(
            analysis.text,
            analysis.words,
            bool(analysis),
            found["svg"],
            found["message"],
            [Fault(*fault) for fault in found["faults"]],
            Reading(found["near_miss"]) if found["near_miss"] else None,
            found["repair"],
            [Edit(*edit) for edit in found["edits"]],
        )

    def svg(self) -> str:
        """A picture with the words at fault marked, as the text of an SVG file."""
        return self._svg

    _repr_svg_ = svg

    def __bool__(self) -> bool:
        return not self.has_reading or self.repair is not None

    def __str__(self) -> str:
        return self.message
