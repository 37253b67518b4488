"""What a search has done, be it of the parser or of a space."""

from __future__ import annotations

import html
import os
from dataclasses import dataclass, field
from pathlib import Path

from ._stored import Stored

Progress = tuple[list[int], bool, str | None]


@dataclass(frozen=True)
class Statistics(Stored):
    """The work of a search. k solutions take at least k - 1 choice points."""

    __module__ = "valenz"

    solutions: int
    choice_points: int
    failures: int
    witness_nodes: int
    propagations: int
    depth: int
    restarts: int
    nogoods: int


class Searching:
    """Tells how far a search has come."""

    def _progress(self) -> Progress:
        raise NotImplementedError

    @property
    def statistics(self) -> Statistics:
        """The solutions, choice points and failures so far."""
        return Statistics(*self._progress()[0])

    @property
    def complete(self) -> bool:
        """Whether nothing was missed: all are found, or the best are proven to be the best."""
        return self._progress()[1]

    @property
    def stopped(self) -> str | None:
        """What cut the search short, if anything did, such as "time limit" or "interrupt"."""
        return self._progress()[2]

    def _state(self) -> str:
        ending = f"cut short by the {self.stopped}" if self.stopped else "all" if self.complete else "so far"
        return f"{self.statistics.solutions} found, {ending}"


@dataclass(frozen=True)
class SearchTree(Stored):
    """A recorded search, of 50,000 nodes at most. A notebook shows it in the explorer.

    `html` is a page that needs no other file.
    """

    __module__ = "valenz"

    nodes: int
    complete: bool
    html: str = field(repr=False)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the page."""
        Path(path).write_text(self.html, encoding="utf-8")

    def _repr_html_(self) -> str:
        # In a frame of its own, its keys and styles do not meet the notebook's.
        return (
            '<iframe title="Search tree" sandbox="allow-scripts" style="width: 100%; height: 520px; border: 0"'
            f' srcdoc="{html.escape(self.html)}"></iframe>'
        )
