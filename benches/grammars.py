#!/usr/bin/env python3
"""The English grammar's speed beside Link Grammar, and the failures of both grammars.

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
from pathlib import Path

import public

ROOT = Path(__file__).resolve().parent.parent
LINK_PARSER = ["link-parser", "en", "-null=0", "-spell=0", "-graphics=0", "-timeout=2", "-panic=0"]
# Sentences of so many words are as long as those of news.
NEWS, NEWS_SENTENCES = range(12, 36), 200
# Failures are counted on sentences of so many words.
MIDDLING = range(16, 31)
FIRST = ["--fragments", "--count", "--max=1", "--time-limit=2"]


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


def compare(name: str, ours: list[str], sentences: list[str], repeats: int) -> None:
    """Prints one row of median times. The two parsers take turns."""
    mine, theirs = [], []
    for _ in range(repeats):
        seconds, output = run(ours, sentences)
        if sum("count" in json.loads(line) for line in output.splitlines()) != len(sentences):
            sys.exit("valenz left a sentence unanswered")
        mine.append(seconds)
        seconds, output = run(LINK_PARSER, sentences)
        if not re.search(r"Found \d+ linkage", output):
            sys.exit("link-parser parsed nothing")
        theirs.append(seconds)
    valenz, peer = statistics.median(mine), statistics.median(theirs)
    print(f"| {name} | {valenz * 1000:.0f} | {peer * 1000:.0f} | {peer / valenz:.2g} |")


def speed(command: list[str], data: Path, repeats: int) -> None:
    suite = public.read(data / "suites" / "en-csli.tsv").splitlines()
    items = [row["sentence"] for row in csv.DictReader(suite, delimiter="\t", quoting=csv.QUOTE_NONE)]
    texts = map(public.text, public.split(data / "ud", "en")[1])
    long = [text for text in texts if len(text.split()) in NEWS]
    news = long[:: len(long) // NEWS_SENTENCES][:NEWS_SENTENCES]
    words = statistics.mean(len(text.split()) for text in news)
    print("| Input | valenz, ms | link-parser, ms | Times faster |\n|---|--:|--:|--:|")
    compare(f"the suite's {len(items)} sentences, all readings", command, items, repeats)
    compare("starting up for one sentence", command, ["The dog barks."], repeats)
    first = [*command, *FIRST]
    compare(f"{len(news)} sentences of {words:.0f} words, a reading or none", first, news, repeats)
    compare("the same, the best tree", [*command, "--best=1"], news, repeats)


def failures(command: list[str], data: Path, language: str) -> None:
    texts = map(public.text, public.split(data / "ud", language)[1])
    _, output = run([*command, *FIRST], [text for text in texts if len(text.split()) in MIDDLING])
    counts = [one["failures"] for one in map(json.loads, output.splitlines()) if one["count"]]
    median = statistics.median(counts)
    print(f"{language}: {median:g} failures before the first reading, the median of {len(counts)} sentences")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=public.DATA)
    parser.add_argument("--valenz", type=Path, help="a binary to time; default: build a release")
    parser.add_argument("--files", action="store_true", help="read the grammar from lexicons/")
    parser.add_argument("--repeats", type=int, default=7)
    args = parser.parse_args()

    if not shutil.which(LINK_PARSER[0]):
        sys.exit("link-parser is missing: install the package link-grammar")
    if not args.valenz:
        subprocess.run(["cargo", "build", "--release"], cwd=ROOT, check=True)
    valenz = args.valenz or ROOT / "target" / "release" / "valenz"

    def command(language: str) -> list[str]:
        grammar = f"{ROOT}/lexicons/{language}/grammar.toml" if args.files else language
        return [str(valenz), "parse", "-g", grammar, "--jobs=1", "--format=json"]

    speed(command("en"), args.data, args.repeats)
    for language in ("en", "de"):
        failures(command(language), args.data, language)


if __name__ == "__main__":
    main()
