#!/usr/bin/env python3
"""Measures `valenz parse` on large corpora: memory, two cores against one, start-up and punctuation.

    cargo build --release && python3 benches/corpus.py
"""

import argparse
import os
import random
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

NOUNS = ["man", "telescope", "hill", "park", "rabbit", "woman", "table"]
START_UP = {"de": "Er liest das Buch.", "en": "John saw the man."}


def sentences(count: int) -> Iterator[str]:
    """One sentence in ten has an unknown word that never comes again."""
    rng = random.Random(1)
    for number in range(count):
        subject = f"Name{number}" if number % 10 == 0 else "Mary"
        phrases = (f"{rng.choice(['on', 'in'])} the {rng.choice(NOUNS)}" for _ in range(number % 4))
        yield " ".join([subject, "likes the", rng.choice(NOUNS), *phrases]) + ".\n"


def seconds(command: list[str]) -> float:
    start = time.perf_counter()
    status = subprocess.run(command, stdout=subprocess.DEVNULL, check=False).returncode
    if status > 1:
        raise SystemExit(f"{command} ended with status {status}")
    return time.perf_counter() - start


def peak_megabytes(command: list[str]) -> float:
    """Polls the process, because a child's `rusage` also counts the Python that forked it."""
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    peak = 0
    while process.poll() is None:
        time.sleep(0.02)
        for line in Path(f"/proc/{process.pid}/status").read_text().splitlines():
            if line.startswith("VmHWM:"):
                peak = int(line.split()[1])
    return peak / 1024


def punctuation(valenz: str, folder: Path, marks: int) -> list[float]:
    """The seconds for cutting, exporting and scoring a sentence that ends in so many commas."""
    text, gold, joined = (folder / name for name in ["marks.txt", "gold.conllu", "joined.conllu"])
    text.write_text(f"John saw Mary{',' * marks}\n")
    parse = [valenz, "parse", "-g", "en", "--max=1", "-f", str(text)]
    trees = subprocess.run([*parse, "--ud"], capture_output=True, text=True, check=True).stdout
    gold.write_text(trees)
    token = f"4-{marks + 3}\t{',' * marks}" + "\t_" * 8
    joined.write_text(trees.replace("\n4\t", f"\n{token}\n4\t"))
    commands = [*parse, "--split", "--count"], [*parse, "--ud"], [valenz, "eval", str(gold), str(joined)]
    return [min(seconds(command) for _ in range(3)) for command in commands]


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("--valenz", default="target/release/valenz")
    valenz = options.parse_args().valenz
    with tempfile.TemporaryDirectory() as folder:
        corpus = Path(folder, "corpus.txt")
        parse = [valenz, "parse", "-g", "papers/english", "--format", "json", "-f", str(corpus)]
        for count in [1_000_000, 100_000]:
            with corpus.open("w") as file:
                file.writelines(sentences(count))
            print(f"{count:9,} sentences: {peak_megabytes([*parse, '-j2']):.1f} MB at most")
        one, two = (min(seconds([*parse, f"-j{jobs}"]) for _ in range(3)) for jobs in [1, 2])
        print(f"one thread {one:.2f} s, two {two:.2f} s: {one / two:.2f} times", end=" ")
        print(f"as fast, on {os.cpu_count()} cores")
        for marks in [9_000, 90_000]:
            cut, export, score = punctuation(valenz, Path(folder), marks)
            print(f"{marks:6,} commas: --split {cut:.3f} s, --ud {export:.3f} s, eval {score:.3f} s")
    for grammar, sentence in START_UP.items():
        best = min(seconds([valenz, "parse", "-g", grammar, sentence]) for _ in range(20))
        print(f"-g {grammar}, one sentence, whole process: {1000 * best:.1f} ms")


if __name__ == "__main__":
    main()
