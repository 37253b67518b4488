"""Carries a tree over to the tokens of a spaCy document, which may be cut otherwise than ours.

A token that holds several of our words, as "im" does, gets the annotation of the highest one. A word
that covers several tokens goes to the one that has most of it, and the others hang from that.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from spacy.parts_of_speech import IDS
from spacy.tokens import Span

from ._reading import Token

ROOT = "ROOT"


class Annotation(NamedTuple):
    """That of a spaCy token. `head` counts from the start of the sentence, and the root is its own."""

    head: int
    dep: str
    pos: str
    tag: str
    morph: dict[str, str]
    lemma: str


def align(sentence: Span, words: Sequence[Token]) -> list[Annotation]:
    """Each token's annotation. Without any words, all hang from the first that is no space."""
    tokens = list(sentence)
    solid = [index for index, token in enumerate(tokens) if not token.is_space] or [0]
    starts = [tokens[index].idx - sentence.start_char for index in solid]
    ends = [start + len(tokens[index]) for start, index in zip(starts, solid, strict=True)]

    hosts: list[int] = []
    guests: dict[int, int] = {}
    for word in words:
        first = min(bisect_right(ends, word.start), len(solid) - 1)
        covered = range(first, max(first + 1, bisect_left(starts, word.end)))
        claims = [
            (
                not tokens[solid[k]].is_punct,
                solid[k] not in hosts[-1:],
                min(ends[k], word.end) - max(starts[k], word.start),
            )
            for k in covered
        ]
        hosts.append(solid[first + claims.index(max(claims))])
        guests |= {solid[k]: hosts[-1] for k in covered}

    # A head is higher than its dependent, so the tokens form a tree as well.
    hosted: dict[int, Annotation] = {}
    for number in _from_the_root(words):
        word, host = words[number], hosts[number]
        head, dep = (hosts[word.head - 1], word.deprel) if word.head else (host, ROOT)
        pos = word.upos if word.upos in IDS else "X"
        hosted.setdefault(host, Annotation(head, dep, pos, word.xpos or word.upos, word.feats, word.lemma))

    root = next(iter(hosted), solid[0])
    annotations, previous = [], solid[0]
    for index, token in enumerate(tokens):
        head = guests.get(index, previous if token.is_space else root)
        if index in hosted:
            annotation = hosted[index]
        elif token.is_space:
            annotation = Annotation(head, "dep", "SPACE", "_SP", {}, token.text)
        elif token.is_punct:
            annotation = Annotation(head, "punct", "PUNCT", "PUNCT", {}, token.text)
        else:
            pos, tag = hosted[head][2:4] if index in guests else ("X", "X")
            annotation = Annotation(head, "dep", pos, tag, {}, token.text)
        annotations.append(annotation._replace(dep=ROOT) if index == root else annotation)
        previous = previous if token.is_space else index
    return annotations


def _from_the_root(words: Sequence[Token]) -> list[int]:
    """Their numbers, level by level."""
    dependents: list[list[int]] = [[] for _ in range(len(words) + 1)]
    for number, word in enumerate(words):
        dependents[word.head].append(number)
    order = dependents[0]
    for number in order:
        order.extend(dependents[number + 1])
    return order
