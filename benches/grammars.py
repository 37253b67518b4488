#!/usr/bin/env python3
"""The built-in grammars: speed beside Link Grammar, and coverage of the treebanks.

Needs Debian's link-grammar. Times are the CPU seconds of whole processes on one core.
"""

import argparse
import csv
import json
import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import public

ROOT = Path(__file__).resolve().parent.parent
LINK_PARSER = ["link-parser", "en", "-null=0", "-spell=0", "-graphics=0"]
TREEBANKS = {"en": "en-dev", "de": "de-train"}
LONGEST = 15
NODE_LIMIT = 20_000


def run(command: list[str], sentences: list[str]) -> tuple[float, str]:
    """Feeds the command one sentence a line. Returns its CPU seconds and its output."""
    with tempfile.TemporaryFile() as source, tempfile.TemporaryFile() as output:
        source.write("".join(f"{sentence}\n" for sentence in sentences).encode())
        source.seek(0)
        process = subprocess.Popen(command, stdin=source, stdout=output, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        if os.waitstatus_to_exitcode(status) not in (0, 1, 3):
            sys.exit(f"failed: {' '.join(command)}")
        output.seek(0)
        return usage.ru_utime + usage.ru_stime, output.read().decode()


def parse_command(valenz: Path, grammar: str, *options: str) -> list[str]:
    return [str(valenz), "parse", "-g", grammar, "--jobs=1", "--format=json", *options]


def compare(name: str, ours: list[str], sentences: list[str], repeats: int) -> None:
    """Prints one row of median times. The two parsers take turns."""
    mine, theirs = [], []
    for _ in range(repeats):
        seconds, output = run(ours, sentences)
        if sum(json.loads(line)["complete"] for line in output.splitlines()) != len(sentences):
            sys.exit("valenz left a sentence unfinished")
        mine.append(seconds)
        seconds, output = run(LINK_PARSER, sentences)
        if not re.search(r"Found \d+ linkage", output):
            sys.exit("link-parser parsed nothing")
        theirs.append(seconds)
    valenz, peer = statistics.median(mine), statistics.median(theirs)
    print(f"| {name} | {valenz * 1000:.0f} | {peer * 1000:.0f} | {peer / valenz:.1f} |")


def speed(command: list[str], suite: Path, repeats: int) -> None:
    rows = csv.DictReader(public.read(suite).splitlines(), delimiter="\t", quoting=csv.QUOTE_NONE)
    sentences = [row["sentence"] for row in rows]
    print("| Input | valenz, ms | link-parser, ms | Times faster |\n|---|--:|--:|--:|")
    compare(f"{suite.stem}, {len(sentences)} sentences", command, sentences, repeats)
    compare("one sentence", command, ["The dog barks."], repeats)


def short_clauses(treebank: Path) -> Iterator[str]:
    """The sentences with a finite verb and up to LONGEST words, not counting punctuation."""
    for block in public.treebank(treebank):
        rows = [line.split("\t") for line in block.split("\n")]
        words = [row for row in rows if row[0].isdigit() and row[3] != "PUNCT"]
        # German PUD marks a finite verb by its mood alone.
        finite = any("VerbForm=Fin" in word[5] or "Mood=" in word[5] for word in words)
        text = re.search(r"^# text = (.*)", block, re.MULTILINE)
        if text and finite and len(words) <= LONGEST:
            yield text[1]


def coverage(command: list[str], treebank: Path) -> None:
    sentences = list(short_clauses(treebank))
    seconds, output = run([*command, "--max=1", f"--node-limit={NODE_LIMIT}"], sentences)
    results = [json.loads(line) for line in output.splitlines()]
    read = sum(result["count"] > 0 for result in results)
    cut = sum(result["count"] == 0 and not result["complete"] for result in results)
    print(
        f"| {treebank.name.split('.')[0]} | {len(sentences)} | {read} "
        f"| {read / len(sentences):.1%} | {cut} | {seconds * 1000 / len(sentences):.2f} |"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=public.DATA)
    parser.add_argument("--valenz", type=Path, help="a binary to time; default: build a release")
    parser.add_argument("--files", action="store_true", help="read the grammars from lexicons/")
    parser.add_argument("--repeats", type=int, default=7)
    args = parser.parse_args()

    if not shutil.which(LINK_PARSER[0]):
        sys.exit("link-parser is missing: install the package link-grammar")
    if not args.valenz:
        subprocess.run(["cargo", "build", "--release"], cwd=ROOT, check=True)
    valenz = args.valenz or ROOT / "target" / "release" / "valenz"
    commands = {
        name: parse_command(valenz, f"{ROOT}/lexicons/{name}/grammar.toml" if args.files else name)
        for name in TREEBANKS
    }
    speed(commands["en"], args.data / "suites" / "en-csli.tsv", args.repeats)
    print("\n| Treebank | Sentences | With a reading | Share | Cut short | ms a sentence |")
    print("|---|--:|--:|--:|--:|--:|")
    for name, treebank in TREEBANKS.items():
        coverage(commands[name], args.data / "ud" / f"{treebank}.conllu.gz")


if __name__ == "__main__":
    main()
