#!/usr/bin/env python3
"""How much of the treebanks' raw text the built-in grammars read, and how well at best.

Coverage is the share of sentences with a strict reading under --fragments. A sentence with up to
200 readings also counts for LAS, with the reading nearest the treebank's tree. LAS is the share of
the treebank's words, punctuation apart, that the reading cuts out alike and gives the same head
and relation, subtypes apart.

The unread part is en-dev, and every fourth sentence of de-train. Keep it for measuring.
"""

import argparse
import json
import os
import random
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import public

MOST_READINGS = 200

# Where a word starts and ends in its text without spaces, and its place in a contraction.
Span = tuple[int, int, int]


class Arc(NamedTuple):
    form: str
    head: Span | None
    relation: str


Tree = dict[Span, Arc]


def sentences(data: Path, language: str, part: str) -> list[str]:
    name = "en-dev" if (language, part) == ("en", "unread") else f"{language}-train"
    return [
        block
        for index, block in enumerate(public.treebank(data / f"{name}.conllu.gz"))
        if language == "en" or (index % 4 == 3) == (part == "unread")
    ]


def spans(rows: list[list[str]]) -> Iterator[Span]:
    """One for each word. Those of "do n't" have their own letters; those of "im" share them."""
    start = index = 0
    while index < len(rows):
        first, _, last = rows[index][0].partition("-")
        size = int(last) - int(first) + 1 if last else 0
        token, *words = ("".join(row[1].split()) for row in rows[index : index + size + 1])
        if words and "".join(words) != token:
            yield from ((start, start + len(token), place) for place in range(size))
            start += len(token)
        else:
            for word in words or [token]:
                yield start, start + len(word), 0
                start += len(word)
        index += size + 1


def tree(conllu: str) -> Tree:
    lines = (line.split("\t") for line in conllu.split("\n") if line[:1].isdigit())
    rows = [row for row in lines if "." not in row[0]]
    words = [row for row in rows if row[0].isdigit()]
    span = {row[0]: place for row, place in zip(words, spans(rows), strict=True)}
    return {
        span[row[0]]: Arc(row[1], span.get(row[6]), row[7].partition(":")[0])
        for row in words
        if row[7] != "punct"
    }


def missed(gold: Tree, reading: Tree) -> list[Span]:
    return [s for s, arc in gold.items() if s not in reading or reading[s][1:] != arc[1:]]


def edge(arcs: Tree, word: Span) -> str:
    if word not in arcs:
        return "no such word"
    form, head, relation = arcs[word]
    return f"{form}<{relation}<{arcs[head].form if head in arcs else 0}"


def parse(command: list[str], texts: list[str]) -> Iterator[dict[str, Any]]:
    with tempfile.NamedTemporaryFile("w", encoding="utf-8") as source:
        source.writelines(f"{line}\n" for line in texts)
        source.flush()
        with subprocess.Popen([*command, "-f", source.name], stdout=subprocess.PIPE) as process:
            yield from map(json.loads, process.stdout or [])
    if process.returncode not in (0, 1, 3):
        sys.exit(f"failed: {' '.join(command)}")


def measure(args: argparse.Namespace, language: str) -> str:
    treebank = sentences(args.data, language, args.part)
    if args.sample:
        treebank = random.Random(args.seed).sample(treebank, min(args.sample, len(treebank)))
    command = [str(args.valenz), "parse", "-g", args.grammar or language, "--fragments", "--ud"]
    command += ["--format=json", "--jobs=1", f"--max={MOST_READINGS + 1}"]
    command += [f"--node-limit={args.node_limit}"]
    read = cut = scored = words = errors = 0
    started = os.times().children_user
    results = parse(command, [public.text(sentence) for sentence in treebank])
    for result, sentence in zip(results, treebank, strict=True):
        read += result["count"] > 0
        cut += "stopped" in result
        if not result["count"] and args.show:
            print("cut short" if "stopped" in result else "no reading", public.text(sentence), sep="\t")
        if 0 < result["count"] <= MOST_READINGS:
            gold = tree(sentence)
            readings = (tree(reading["conllu"]) for reading in result["readings"])
            nearest = min(readings, key=lambda reading: len(missed(gold, reading)))
            wrong = missed(gold, nearest)
            scored, words, errors = scored + 1, words + len(gold), errors + len(wrong)
            if wrong and args.show:
                edges = (f"{edge(gold, word)} (not {edge(nearest, word)})" for word in wrong)
                print("wrong", public.text(sentence), *edges, sep="\t")
    seconds = os.times().children_user - started
    return (
        f"| {language}, {args.part} | {len(treebank)} | {read / len(treebank):.1%} | {scored} "
        f"| {100 - 100 * errors / max(words, 1):.1f} | {cut} | {seconds:.1f} |"
    )


def main() -> None:
    options = public.options(__doc__, ["en", "de"])
    options.add_argument("--grammar", help="a grammar file; default: the built-in grammar")
    options.add_argument("--part", choices=["read", "unread"], default="unread")
    options.add_argument("--sample", type=int, help="this many random sentences; default: all")
    options.add_argument("--seed", type=int, default=0, help="of the sample")
    options.add_argument("--node-limit", type=int, default=10_000, help="for each sentence")
    options.add_argument("--show", action="store_true", help="list failures and wrong edges")
    args = options.parse_args()
    if args.grammar and len(args.languages) > 1:
        options.error("--grammar needs one language")
    if args.show and args.part == "unread":
        options.error("--show needs --part read")
    rows = [measure(args, language) for language in args.languages]
    print("| Treebank | Sentences | Coverage | Scored | LAS | Cut short | CPU seconds |")
    print("|---|--:|--:|--:|--:|--:|--:|", *rows, sep="\n")


if __name__ == "__main__":
    main()
