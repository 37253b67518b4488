"""Feeds a stream of sentences to the threads of the extension."""

from __future__ import annotations

import time
from collections.abc import Iterable, Iterator
from itertools import islice

from . import _native
from ._analysis import Analysis
from ._arguments import none_or_at_least

# Threads stand idle at the end of a chunk, so chunks grow until one takes this long.
_SECONDS = 2.0
_SMALLEST, _LARGEST = 32, 2048


def batch(
    query: _native.Query, sentences: Iterable[str], kept: int | None, most: int | None, jobs: int | None
) -> Iterator[Analysis]:
    if isinstance(sentences, str):
        raise TypeError("a batch is an iterable of sentences; Grammar.split cuts running text")
    return _analyses(query, iter(sentences), kept, most, none_or_at_least(1, "jobs", jobs))


def _analyses(
    query: _native.Query, sentences: Iterator[str], kept: int | None, most: int | None, jobs: int | None
) -> Iterator[Analysis]:
    number, size = 1, _SMALLEST
    while chunk := list(islice(sentences, size)):
        start = time.monotonic()
        outcomes = query.answer(chunk, number, kept, most, jobs)
        size = min(2 * size, _LARGEST) if time.monotonic() - start < _SECONDS else size
        number += len(chunk)
        yield from map(Analysis, chunk, outcomes)
