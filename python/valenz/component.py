"""The spaCy component "valenz", which spaCy finds through an entry point."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import Any

import numpy
import srsly
from spacy.language import Language
from spacy.tokens import Doc, Span

from ._alignment import align
from ._analysis import Analysis
from ._errors import Error
from ._grammar import Grammar

__all__ = ["Component", "make_component"]

_FILE = "grammar.msgpack"

Span.set_extension("parse_status", default=None, force=True)
Span.set_extension("parse_faults", default=None, force=True)


class Component:
    """Sets sentences, heads, relations, tags, features and lemmas, and keeps the text and the tokens.

    Each sentence gets `_.parse_status`, which is "strict", "relaxed", "no reading", "unknown word",
    "cut short" or "refused", and in `_.parse_faults` the messages that say why.
    """

    def __init__(self, loading: dict[str, Any], parsing: dict[str, Any], constraints: bool) -> None:
        self._loading, self._parsing, self._constraints = loading, parsing, constraints

    @cached_property
    def grammar(self) -> Grammar:
        """It is loaded on first use, because a saved pipeline brings its own copy of the files."""
        return Grammar(**self._loading)

    def __call__(self, doc: Doc) -> Doc:
        self._annotate([doc])
        return doc

    def pipe(self, docs: Iterable[Doc], *, batch_size: int = 128) -> Iterator[Doc]:
        """Parses the sentences of each batch of documents on all cores."""
        docs = iter(docs)
        while batch := list(islice(docs, batch_size)):
            self._annotate(batch)
            yield from batch

    def _annotate(self, docs: list[Doc]) -> None:
        sentences = [self._sentences(doc) for doc in docs]
        analyses = self._analyses(sentence.text for some in sentences for sentence in some)
        for doc, some in zip(docs, sentences, strict=True):
            edges = [edge for sentence in some for edge in _write(sentence, next(analyses))]
            if edges:
                # All at once, since each head that is set alone costs a pass over the sentence.
                array: Any = numpy.array(edges, dtype=numpy.uint64)
                doc.from_array(["HEAD", "DEP"], array)

    def _analyses(self, sentences: Iterable[str]) -> Iterator[Analysis]:
        if self.grammar.can_rank:
            return self.grammar.rank_all(sentences, constraints=self._constraints, **self._parsing)
        return self.grammar.parse_all(sentences, max=1, fragments=True, **self._parsing)

    def _sentences(self, doc: Doc) -> list[Span]:
        """Ours, except where the document already says whether a token begins one."""
        ours = {start for start, _ in self.grammar._loaded.split(doc.text)}
        starts, has_words = [], False
        for token in doc:
            preset = token.is_sent_start
            if token.i == 0 or preset or preset is None and has_words and token.idx in ours:
                starts.append(token.i)
                has_words = False
            has_words |= not token.is_space
        return [doc[start:end] for start, end in zip(starts, [*starts[1:], len(doc)], strict=False)]

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        """The grammar, with the contents of the user's files."""
        return bytes(srsly.msgpack_dumps(self.grammar.__getstate__()))

    def from_bytes(self, data: bytes, *, exclude: Iterable[str] = ()) -> "Component":
        """Takes the grammar that `to_bytes` has saved."""
        grammar = Grammar.__new__(Grammar)
        try:
            grammar.__setstate__(srsly.msgpack_loads(data))
        except Error:
            raise
        except (ValueError, TypeError, KeyError, AttributeError) as cause:
            raise Error("the saved grammar is damaged") from cause
        self.grammar = grammar
        return self

    def to_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> None:
        """Writes `to_bytes` into a folder."""
        Path(path).mkdir(parents=True, exist_ok=True)
        Path(path, _FILE).write_bytes(self.to_bytes())

    def from_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> "Component":
        """Takes the grammar that `to_disk` has saved."""
        file = Path(path, _FILE)
        try:
            return self.from_bytes(file.read_bytes())
        except Error as error:
            raise Error(error.cause, str(file), None, f"{file}: {error}") from error


def _write(sentence: Span, analysis: Analysis) -> list[tuple[int, int]]:
    """Annotates the tokens but for their edges, which it returns as `Doc.from_array` takes them."""
    sentence._.parse_status, sentence._.parse_faults = _verdict(analysis)
    annotations, edges = align(sentence, analysis[0].tokens if analysis else []), []
    for index, (token, annotation) in enumerate(zip(sentence, annotations, strict=True)):
        token.pos_, token.tag_, token.lemma_ = annotation.pos, annotation.tag, annotation.lemma
        token.set_morph(annotation.morph)  # type: ignore[attr-defined]
        edges.append(((annotation.head - index) % 2**64, sentence.vocab.strings.add(annotation.dep)))
    return edges


def _verdict(analysis: Analysis) -> tuple[str, list[str]]:
    if analysis:
        return "relaxed" if analysis[0].relaxed else "strict", [fault.message for fault in analysis[0].faults]
    if analysis.error:
        return "refused", [analysis.error.cause]
    status = "unknown word" if analysis.unknown else "no reading" if analysis.complete else "cut short"
    return status, [analysis.summary]


@Language.factory(
    "valenz",
    assigns=[
        *(f"token.{name}" for name in ["is_sent_start", "head", "dep", "pos", "tag", "morph", "lemma"]),
        "doc.sents",
        "span._.parse_status",
        "span._.parse_faults",
    ],
    default_config={
        "grammar": None,
        "lexicons": [],
        "scores": None,
        "constraints": True,
        "jobs": None,
        "time_limit": None,
        "node_limit": None,
    },
)
def make_component(
    nlp: Language,
    name: str,
    grammar: str | None,
    lexicons: list[str],
    scores: str | None,
    constraints: bool,
    jobs: int | None,
    time_limit: float | None,
    node_limit: int | None,
) -> Component:
    """The settings are those of `Grammar` and `Grammar.rank_all`. By default the grammar is `nlp.lang`."""
    if grammar is None and nlp.lang not in ("de", "en"):
        raise Error(
            f'there is no built-in grammar for "{nlp.lang}"; give one with config={{"grammar": PATH}}'
        )
    loading = {"grammar": grammar or nlp.lang, "lexicons": lexicons, "scores": scores}
    return Component(loading, {"jobs": jobs, "time_limit": time_limit, "node_limit": node_limit}, constraints)
