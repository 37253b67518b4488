#!/usr/bin/env python3
"""Words and sentence ends beside SoMaJo and spaCy, on the treebanks' own text.

Needs `pip install somajo spacy`. Words are scored on the treebank's sentences, and sentences on its
paragraphs. Both figures are F1 over stretches of text, as in the CoNLL 2018 shared task.
"""

import importlib
import re
import subprocess
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import accumulate, pairwise
from pathlib import Path

import public

# The German treebanks mark no paragraphs.
SENTENCES_IN_A_PARAGRAPH = 5

Cutter = Callable[[list[str]], list[list[str]]]


@dataclass
class Sentence:
    text: str
    words: list[str]
    starts_paragraph: bool


def sentences(conllu: str) -> Iterator[Sentence]:
    """A contraction such as `im`, whose words are no stretches of the text, counts as one word."""
    for block in conllu.strip().split("\n\n"):
        rows = [line.split("\t") for line in block.split("\n") if not line.startswith("#")]
        forms = {int(row[0]): row[1] for row in rows if row[0].isdigit()}
        for row in rows:
            if "-" in row[0]:
                first, last = map(int, row[0].split("-"))
                if "".join(forms[k] for k in range(first, last + 1)) != row[1]:
                    forms |= dict.fromkeys(range(first, last + 1), "") | {first: row[1]}
        text = re.findall(r"^# text = (.*)", block, re.MULTILINE)[0]
        yield Sentence(text, [form for form in forms.values() if form], "# newpar" in block)


def treebank(data: Path, language: str, part: str) -> list[Sentence]:
    """The held-out part is English-EWT's development part, and every fourth German sentence."""
    name = "en-dev" if (language, part) == ("en", "held-out") else f"{language}-train"
    every = list(sentences(public.read(data / f"{name}.conllu.gz")))
    if language == "en":
        return every
    chosen = [one for k, one in enumerate(every) if (k % 4 == 3) == (part == "held-out")]
    for first in chosen[::SENTENCES_IN_A_PARAGRAPH]:
        first.starts_paragraph = True
    return chosen


def paragraphs(gold: list[Sentence]) -> list[list[str]]:
    result: list[list[str]] = []
    for sentence in gold:
        if sentence.starts_paragraph or not result:
            result.append([])
        result[-1].append(sentence.text)
    return result


def visible(text: str) -> str:
    return re.sub(r"[\s\u00ad\u200b]", "", text)


def stretches(pieces: list[str], join_hyphens: bool) -> set[tuple[int, int]]:
    text = visible("".join(pieces))
    cuts = sorted({0, *accumulate(len(visible(piece)) for piece in pieces)})
    if join_hyphens:
        inner = {m.start() + k for m in re.finditer(r"(?<=\w)-(?=\w)", text) for k in (0, 1)}
        cuts = [cut for cut in cuts if cut not in inner]
    return set(pairwise(cuts))


def f1(gold: list[list[str]], found: list[list[str]], join_hyphens: bool = False) -> float:
    right = total = 0
    for one, other in zip(gold, found, strict=True):
        wanted, got = stretches(one, join_hyphens), stretches(other, join_hyphens)
        right, total = right + len(wanted & got), total + len(wanted) + len(got)
    return 200 * right / total


def valenz(binary: Path, language: str) -> tuple[Cutter, Cutter]:
    def run(text: str, *flags: str) -> str:
        command = [str(binary), "parse", "-g", language, "--jobs", "1", "--time-limit", "0.000001"]
        done = subprocess.run(
            [*command, *flags], input=text, text=True, capture_output=True, check=False
        )
        if done.returncode not in (0, 1, 3):
            raise SystemExit(done.stderr)
        return done.stdout

    def words(texts: list[str]) -> list[list[str]]:
        return [one.words for one in sentences(run("\n".join(texts), "--ud", "--max", "1"))]

    def split(texts: list[str]) -> list[list[str]]:
        found = sentences(run("\n\n".join(texts), "--split", "--format", "conllu", "--max", "1"))
        result: list[list[str]] = [[] for _ in texts]
        for text, parts in zip(texts, result):
            while len(visible("".join(parts))) < len(visible(text)):
                parts.append(next(found).text)
        return result

    return words, split


def somajo(language: str) -> tuple[Cutter, Cutter]:
    model = {"de": "de_CMC", "en": "en_PTB"}[language]
    tokenizer = importlib.import_module("somajo").SoMaJo(model, character_offsets=True)

    def cut(text: str) -> list[list[str]]:
        found = tokenizer.tokenize_text([text])
        return [[text[slice(*token.character_offset)] for token in one] for one in found]

    return (
        lambda texts: [[word for one in cut(text) for word in one] for text in texts],
        lambda texts: [["".join(one) for one in cut(text)] for text in texts],
    )


def spacy(language: str) -> tuple[Cutter, Cutter]:
    nlp = importlib.import_module("spacy").blank(language)
    nlp.add_pipe("sentencizer")
    return (
        lambda texts: [[token.text for token in doc] for doc in nlp.pipe(texts)],
        lambda texts: [[one.text for one in doc.sents] for doc in nlp.pipe(texts)],
    )


def main() -> None:
    options = public.options(__doc__, ["en", "de"])
    options.add_argument("--part", choices=["held-out", "training"], default="held-out")
    args = options.parse_args()
    print("language\ttool\twords\twords, hyphens aside\tsentences")
    for language in args.languages:
        gold = treebank(args.data, language, args.part)
        words, groups = [one.words for one in gold], paragraphs(gold)
        tools = {
            "valenz": valenz(args.valenz, language),
            "SoMaJo": somajo(language),
            "spaCy": spacy(language),
        }
        for name, (cut_words, cut_sentences) in tools.items():
            found = cut_words([one.text for one in gold])
            ends = f1(groups, cut_sentences([" ".join(group) for group in groups]))
            figures = f1(words, found), f1(words, found, join_hyphens=True), ends
            print(language, name, *(f"{figure:.2f}" for figure in figures), sep="\t", flush=True)


if __name__ == "__main__":
    main()
