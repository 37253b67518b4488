"""The exceptions."""

from __future__ import annotations


class Error(ValueError):
    """A faulty grammar, edge or sentence. `file` and `line` say where, if that is known."""

    __module__ = "valenz"

    def __init__(
        self, cause: str, file: str | None = None, line: int | None = None, shown: str | None = None
    ) -> None:
        super().__init__(shown or cause)
        self.cause, self.file, self.line = cause, file, line


class NoReading(Error):
    """A tree was asked for, and it is certain that the sentence has none."""

    __module__ = "valenz"


class UnknownWord(NoReading):
    """The sentence has no tree because a word has neither an entry nor a guess."""

    __module__ = "valenz"


class CutShort(Exception):
    """A time or node limit ended the search before it had any answer."""

    __module__ = "valenz"
