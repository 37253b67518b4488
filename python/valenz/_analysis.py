"""The readings of a sentence: lazily, or from a search that has ended."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, overload

from . import _native
from ._errors import CutShort, Error, NoReading, UnknownWord
from ._progress import Progress, Searching
from ._reading import Reading
from ._sentence import OfSentence
from ._stored import FORMAT, State, Stored, check_format

if TYPE_CHECKING:
    from ._grammar import Grammar, Options

DRAWN, COUNTED = 20, 1000


class Readings(OfSentence, Searching, Iterator[Reading]):
    """An iterator that finds each reading when it is asked for.

    A notebook draws the first 20 without using them up. A pickled copy searches anew, and goes on
    from where this one stood.
    """

    __module__ = "valenz"

    _source: _native.Listing

    def __init__(self, grammar: Grammar, text: str, options: Options) -> None:
        self._grammar, self._options = grammar, options
        self._query = grammar._query(options)
        self._source = self._query.start(text)

    def __next__(self) -> Reading:
        reading = self._source.next()
        if reading is None:
            raise StopIteration
        return Reading(reading)

    def count(self) -> int:
        """Runs the search to its end without building readings, and returns the number of all it found."""
        self._source.count_rest()
        return self.statistics.solutions

    def _progress(self) -> Progress:
        return self._source.progress()

    def __repr__(self) -> str:
        return f"<Readings of {self.text!r}: {self._state()}>"

    def _repr_svg_(self) -> str:
        return Analysis._of(self._query, self.text, DRAWN, COUNTED).svg()

    def __getstate__(self) -> State:
        question = {"grammar": self._grammar, "text": self.text, "options": self._options}
        return {"format": FORMAT, "found": self.statistics.solutions, "complete": self.complete, **question}

    def __setstate__(self, state: State) -> None:
        check_format(state)
        Readings.__init__(self, state["grammar"], state["text"], state["options"])
        if state["complete"]:
            self.count()
        for _ in range(state["found"] - self.statistics.solutions):
            self._source.next()


class Analysis(OfSentence, Searching, Stored):
    """The result for one sentence: a sequence of the readings that were kept.

    In a batch, a sentence that was refused has an `error`, and neither words nor readings.
    """

    __module__ = "valenz"

    _source: _native.Outcome
    error: Error | None = None

    def __init__(self, text: str, source: _native.Outcome | Error) -> None:
        if not isinstance(source, Error):
            self._source = source
            return
        self.text, self.error, self.summary = text, source, f"Refused: {source.cause}"
        self.words, self.spans, self.unknown, self.guessed, self.readings = [], [], [], [], []
        self._ending, self._svg = ([0] * 8, False, None), '<svg xmlns="http://www.w3.org/2000/svg"/>'

    @classmethod
    def _of(cls, query: _native.Query, text: str, kept: int | None, most: int | None) -> Analysis:
        if not isinstance(text, str):
            raise TypeError(f"a sentence is a str, not {type(text).__name__}")
        (outcome,) = query.answer([text], 1, kept, most, 1)
        if isinstance(outcome, Error):
            raise outcome
        return cls(text, outcome)

    @cached_property
    def readings(self) -> list[Reading]:
        """The readings that were kept. If they are ranked, the best is first."""
        return [Reading(reading) for reading in self._source.readings()]

    @property
    def count(self) -> int:
        """How many readings were found."""
        return self._ending[0][0]

    @cached_property
    def summary(self) -> str:
        """How the search ended, such as "2 readings"."""
        return self._source.summary()

    def conllu(self) -> str:
        """Its readings, one after another."""
        return "".join(reading.conllu() for reading in self.readings)

    def svg(self) -> str:
        """A picture of the first 20 readings, as the text of an SVG file."""
        return self._svg

    _repr_svg_ = svg

    def _why_none(self) -> Exception:
        if self.unknown:
            return UnknownWord(f"unknown: {' '.join(self.unknown)}")
        if self.complete:
            return NoReading("the sentence has no reading")
        return CutShort(f"no tree was found within the {self.stopped or 'budget'}")

    @cached_property
    def _svg(self) -> str:
        return self._source.svg()

    @cached_property
    def _ending(self) -> Progress:
        return self._source.progress()

    def _progress(self) -> Progress:
        return self._ending

    def __len__(self) -> int:
        return len(self.readings)

    def __bool__(self) -> bool:
        return self.count > 0

    def __iter__(self) -> Iterator[Reading]:
        return iter(self.readings)

    @overload
    def __getitem__(self, index: int) -> Reading: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Reading]: ...
    def __getitem__(self, index: int | slice) -> Reading | Sequence[Reading]:
        return self.readings[index]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Analysis):
            return NotImplemented
        return (self.text, self.summary, self.readings) == (other.text, other.summary, other.readings)

    def __repr__(self) -> str:
        return f"<Analysis of {self.text!r}: {self.summary}>"
