"""What every result knows of its sentence."""

from __future__ import annotations

from functools import cached_property

from . import _native


class OfSentence:
    """A result about the sentence of its `_source`."""

    _source: _native.Listing | _native.Outcome | _native.Reading

    @cached_property
    def text(self) -> str:
        """The sentence as it was given."""
        return self._source.sentence().text()

    @cached_property
    def words(self) -> list[str]:
        """Its words, without the punctuation that has no entry."""
        return self._source.sentence().words()

    @cached_property
    def spans(self) -> list[tuple[int, int]]:
        """For each word, the start and the end of its slice of `text`."""
        return self._source.sentence().spans()

    @cached_property
    def unknown(self) -> list[str]:
        """The words with neither an entry nor a guess."""
        return self._source.sentence().unknown()

    @cached_property
    def guessed(self) -> list[str]:
        """The words whose entries are all guesses."""
        return self._source.sentence().guessed()
