"""One tree of a sentence."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from . import _native
from ._sentence import OfSentence
from ._stored import Stored


@dataclass(frozen=True)
class Fault(Stored):
    """One thing that is wrong with a sentence.

    `kind` is "agreement", "feature", "missing complement", "extra complement", "word order",
    "condition" or "unknown word". `rule` is the role, field or principle to blame, if there is one,
    and `words` has the positions of the words at fault, from 1.
    """

    __module__ = "valenz"

    kind: str
    rule: str | None
    words: list[int]
    message: str

    def __str__(self) -> str:
        return self.message


@dataclass(frozen=True)
class Token(Stored):
    """A word of CoNLL-U, and its slice of the text. `head` counts from 1, and is 0 for the root.

    The parts of a contraction such as "im" have the same slice.
    """

    __module__ = "valenz"

    form: str
    lemma: str
    upos: str
    xpos: str
    feats: dict[str, str]
    head: int
    deprel: str
    start: int
    end: int


def _token(line: str, span: tuple[int, int]) -> Token:
    _, form, lemma, *tags, head, deprel, _, _ = line.split("\t")
    upos, xpos, feats = ("" if tag == "_" else tag for tag in tags)
    pairs = (pair.partition("=") for pair in feats.split("|") if pair)
    return Token(form, lemma, upos, xpos, {key: value for key, _, value in pairs}, int(head), deprel, *span)


class Reading(OfSentence, Stored):
    """A labelled dependency tree. Its lists have an item for each of `words`.

    `print` shows it as an outline, and a notebook draws it. Readings are equal if they have the same
    words, heads and roles.
    """

    __module__ = "valenz"

    _source: _native.Reading

    def __init__(self, source: _native.Reading) -> None:
        self._source = source

    @cached_property
    def heads(self) -> list[int]:
        """Each word's head, counted from 1. The root has 0."""
        return self._source.heads()

    @cached_property
    def roles(self) -> list[str]:
        """Each word's role in the grammar's own terms, or "root"."""
        return self._source.roles()

    @cached_property
    def lemmas(self) -> list[list[str]]:
        """The lemmas that the tree leaves each word."""
        return self._source.lemmas()

    @cached_property
    def categories(self) -> list[list[str]]:
        """The categories that the tree leaves each word."""
        return self._source.categories()

    @cached_property
    def agreement(self) -> list[str]:
        """The agreement values that the tree leaves each word, such as "masc sg nom/acc"."""
        return self._source.agreement()

    @cached_property
    def score(self) -> float | None:
        """Its scores less its costs, if it was ranked."""
        return self._source.score()

    @cached_property
    def relaxed(self) -> bool:
        """Whether it is no reading of the strict grammar. Its `faults` then say why."""
        return self._source.relaxed()

    @cached_property
    def faults(self) -> list[Fault]:
        """What a relaxed tree violates."""
        return [Fault(*fault) for fault in self._source.faults()]

    @property
    def tokens(self) -> list[Token]:
        """The words of `conllu()`. Punctuation is among them, and contractions are split."""
        lines = (line for line in self._conllu.split("\n") if line.partition("\t")[0].isdecimal())
        return [_token(line, span) for line, span in zip(lines, self._row_spans, strict=True)]

    def conllu(self) -> str:
        """The tree in Universal Dependencies, or in the grammar's own terms if that has no table [ud]."""
        return self._conllu

    def svg(self) -> str:
        """A picture, as the text of an SVG file."""
        return self._svg

    _repr_svg_ = svg

    @cached_property
    def _conllu(self) -> str:
        return self._source.conllu()

    @cached_property
    def _row_spans(self) -> list[tuple[int, int]]:
        return self._source.row_spans()

    @cached_property
    def _svg(self) -> str:
        return self._source.svg()

    @cached_property
    def _outline(self) -> str:
        return "\n".join(line.rstrip() for line in self._source.outline())

    def __str__(self) -> str:
        return "\n".join([self._outline, *(f"  Fault: {fault}" for fault in self.faults)])

    def __repr__(self) -> str:
        names = ["0", *self.words]
        edges = zip(self.words, self.roles, self.heads, strict=True)
        tree = " ".join(f"{word}<{role}<{names[head]}" for word, role, head in edges)
        return f"<Reading{', relaxed' if self.relaxed else ''}: {tree}>"

    def _tree(self) -> tuple[object, ...]:
        return (*self.words, *self.heads, *self.roles)

    def __eq__(self, other: object) -> bool:
        return self._tree() == other._tree() if isinstance(other, Reading) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._tree())
