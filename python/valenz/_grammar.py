"""A dependency grammar, and the questions that it answers."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import TYPE_CHECKING, Literal, NamedTuple

from . import _native
from ._analysis import COUNTED, Analysis, Readings
from ._arguments import Limits, allowance, at_least, check_keywords, none_or_at_least, one_or_many
from ._batch import batch
from ._explanation import Explanation
from ._progress import SearchTree
from ._reading import Reading
from ._scopes import Scopes
from ._stored import FORMAT, State, check_format

if TYPE_CHECKING:
    from typing_extensions import Unpack

PathLike = str | os.PathLike[str]

_MAX_WORDS = 1000


class Options(Limits, total=False):
    """What every question to a grammar may have."""

    require: str | Iterable[str]
    forbid: str | Iterable[str]
    fragments: bool
    strategy: Literal["first-fail", "paper"]
    model: Literal["fast", "paper"]


class RankingOptions(Options, total=False):
    """What a ranking may have."""

    strict: bool
    constraints: bool


class _Recipe(NamedTuple):
    """How a grammar is loaded."""

    path: str
    lexicons: tuple[str, ...]
    scores: str | None
    guess: bool
    max_words: int


class Grammar:
    """A dependency grammar with its lexicon. Threads may share it.

    `grammar` is "de", "en", "papers/german", "papers/english", or the path of a grammar file.
    `lexicons` adds the words of TOML files or tables, and `scores` is a file from `valenz train`.
    Without `guess`, unknown words get no entries. Sentences beyond `max_words` are refused.

    A pickle holds the contents of these files, and so does not need them.

    The methods that search share these options:

    require, forbid
        An edge "dependent<role<head", or several, that a reading must have or lack. A word is its
        spelling or its position from 1, and * stands for any.
    fragments
        Whether a bare phrase is a reading. By default it is only when ranking.
    time_limit, node_limit
        For each sentence: seconds from the call, and nodes of the search.
    strategy, model
        "paper" searches in Duchier's order, or posts his axioms as they are written.
    """

    __module__ = "valenz"

    def __init__(
        self,
        grammar: PathLike,
        *,
        lexicons: PathLike | Iterable[PathLike] = (),
        scores: PathLike | None = None,
        guess: bool = True,
        max_words: int = _MAX_WORDS,
    ) -> None:
        path = _native.Grammar.locate(grammar) if isinstance(grammar, str) else _absolute(grammar)
        files: list[PathLike] = one_or_many(lexicons, (str, os.PathLike))
        self._name = os.fspath(grammar)
        self._recipe = _Recipe(
            path,
            tuple(map(_absolute, files)),
            None if scores is None else _absolute(scores),
            bool(guess),
            at_least(0, "max_words", max_words),
        )
        self._loaded = _load(self._recipe, (), ())

    @classmethod
    def from_toml(cls, text: str) -> Grammar:
        """A grammar from the text of its file. What it includes is relative to the working directory."""
        grammar = cls.__new__(cls)
        grammar._name = "<string>"
        grammar._recipe = _Recipe(grammar._name, (), None, True, _MAX_WORDS)
        grammar._loaded = _load(grammar._recipe, ((grammar._name, text),), ())
        return grammar

    def parse(self, sentence: str, **options: Unpack[Options]) -> Readings:
        """The readings of the strict grammar, found lazily, each once."""
        return Readings(self, sentence, {**options, **_edges(options)})

    def best(self, sentence: str, **options: Unpack[RankingOptions]) -> Reading:
        """The best tree, which may be `relaxed`. It has the options of `rank`.

        With `de` and `en` every sentence has one. If `strict`, `require` or the grammar leave none,
        this raises `NoReading`, `UnknownWord` or `CutShort`.
        """
        analysis = self.rank(sentence, 1, **options)
        if not analysis:
            raise analysis._why_none()
        return analysis[0]

    def rank(self, sentence: str, n: int = 1, **options: Unpack[RankingOptions]) -> Analysis:
        """The `n` best trees by the grammar's scores and costs. They differ in `conllu()`.

        With `strict=True` none is relaxed. `constraints=False` gives the one best tree by the scores
        alone, which is far faster. Without limits the search has a budget, the same on every run, and
        the result is `complete` if that was enough to prove it best.
        """
        return Analysis._of(self._ranking(n, options), sentence, None, None)

    def explain(self, sentence: str, **options: Unpack[Options]) -> Explanation:
        """Why the sentence has no good reading, and its repair if there is a likely one.

        With `require` it says why no reading has such an edge, and offers no repair.
        It raises `CutShort` if a limit leaves open whether there is a reading.
        """
        outcome, found = self._query(options).explain(sentence)
        return Explanation._of(Analysis(sentence, outcome), found)

    def scope(
        self, sentence: str, *, arguments: bool = False, max: int | None = COUNTED, **options: Unpack[Options]
    ) -> Scopes:
        """The first `max` scope readings of the likeliest reading. `arguments` shows their variables.

        It raises as a strict `best` does, and `Error` for a construction that the table [scope] lacks.
        """
        outcome, found = self._query(options).scope(
            sentence, bool(arguments), none_or_at_least(0, "max", max)
        )
        if found is None:
            raise Analysis(sentence, outcome)._why_none()
        formulas, count, svg = found
        return Scopes(formulas, None if count is None else int(count), svg)

    def search_tree(self, sentence: str, **options: Unpack[Options]) -> SearchTree:
        """The search of `parse`, with the edges that are certain and possible at each node."""
        return SearchTree(*self._query(options).explore(sentence))

    def parse_all(
        self,
        sentences: Iterable[str],
        *,
        max: int | None = COUNTED,
        count: bool = False,
        jobs: int | None = None,
        **options: Unpack[Options],
    ) -> Iterator[Analysis]:
        """Up to `max` readings of each sentence, in order, on `jobs` threads or else on all cores.

        With `count`, readings are only counted. The input is read a chunk at a time, so it may be
        endless. A sentence that is refused gets an `error`, and the batch goes on.
        """
        return batch(
            self._query(options), sentences, 0 if count else None, none_or_at_least(1, "max", max), jobs
        )

    def rank_all(
        self,
        sentences: Iterable[str],
        n: int = 1,
        *,
        jobs: int | None = None,
        **options: Unpack[RankingOptions],
    ) -> Iterator[Analysis]:
        """`rank` for each sentence, as a batch like that of `parse_all`."""
        return batch(self._ranking(n, options), sentences, None, None, jobs)

    def split(self, text: str) -> list[str]:
        """The sentences of running text. A blank line ends one, and a line break does not."""
        return [text[start:end] for start, end in self._loaded.split(text)]

    @property
    def can_rank(self) -> bool:
        """Whether it has scores or costs, which `best` and `rank` need."""
        return self._loaded.can_rank()

    @property
    def credit(self) -> str | None:
        """Whose data its scores and its language model learnt from, and their licences."""
        return "\n".join(filter(None, self._loaded.credits())) or None

    def _query(self, options: Options) -> _native.Query:
        check_keywords(options, Options.__annotations__)
        return self._ask(options, best=None, strict=False, constraints=True)

    def _ranking(self, n: int, options: RankingOptions) -> _native.Query:
        check_keywords(options, RankingOptions.__annotations__)
        n, strict, constraints = (
            at_least(1, "n", n),
            options.get("strict", False),
            options.get("constraints", True),
        )
        if not constraints and (strict or n > 1):
            raise ValueError("constraints=False gives one tree, which is never held against the grammar")
        return self._ask(options, best=n, strict=bool(strict), constraints=bool(constraints))

    def _ask(self, options: Options, **ranking: object) -> _native.Query:
        defaults = {"fragments": None, "strategy": "first-fail", "model": "fast"}
        limits = allowance(options)
        return _native.Query(
            self._loaded, {**defaults, **options, **_edges(options), **ranking, "limits": limits}
        )

    def __repr__(self) -> str:
        _, lexicons, scores, guess, max_words = self._recipe
        options = [
            (f"lexicons={list(lexicons)!r}", lexicons),
            (f"scores={scores!r}", scores),
            ("guess=False", not guess),
            (f"max_words={max_words}", max_words != _MAX_WORDS),
        ]
        return f"Grammar({', '.join([repr(self._name), *(text for text, is_set in options if is_set)])})"

    def __getstate__(self) -> State:
        texts, weights = self._loaded.files()
        return {
            "format": FORMAT,
            "name": self._name,
            **self._recipe._asdict(),
            "texts": texts,
            "weights": weights,
        }

    def __setstate__(self, state: State) -> None:
        check_format(state)
        self._name, lexicons = state["name"], tuple(state["lexicons"])
        self._recipe = _Recipe(state["path"], lexicons, state["scores"], state["guess"], state["max_words"])
        self._loaded = _restore(self._recipe, tuple(state["texts"].items()), tuple(state["weights"].items()))


def _absolute(path: PathLike) -> str:
    # Unlike `abspath`, this leaves `..` to the system, which knows the links.
    return os.path.join(os.getcwd(), path)


def _edges(options: Options) -> Options:
    return {
        "require": one_or_many(options.get("require", ()), str),
        "forbid": one_or_many(options.get("forbid", ()), str),
    }


def _load(
    recipe: _Recipe, texts: tuple[tuple[str, str], ...], weights: tuple[tuple[str, bytes], ...]
) -> _native.Grammar:
    return _native.Grammar(*recipe, (dict(texts), dict(weights)))


# A pool of processes sends the same grammar with every task.
_restore = lru_cache(maxsize=4)(_load)
