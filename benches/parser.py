#!/usr/bin/env python3
"""Times `valenz parse` beside Duchier's axioms on Gecode, whole process against whole process.

Needs Debian's g++, libgecode-dev and time. Exits with 1 if a count of readings differs.
"""

import argparse
import json
import os
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
WORK = ROOT / "target" / "parser-benchmark"
LIBRARIES = ["minimodel", "search", "set", "int", "kernel", "support"]


@dataclass
class Run:
    seconds: float
    megabytes: float
    lines: list[str]


def run(command: list[str], source: Path) -> Run:
    """GNU time starts the command, so that this interpreter's memory is not counted."""
    output, memory = WORK / "output", WORK / "memory"
    with source.open() as stdin, output.open("w") as stdout:
        start = time.perf_counter()
        timed = ["time", "--quiet", "--format=%M", f"--output={memory}", *command]
        status = subprocess.run(timed, stdin=stdin, stdout=stdout, check=False).returncode
        seconds = time.perf_counter() - start
    if status > 1:
        sys.exit(f"{command[0]} ended with status {status}")
    return Run(seconds, int(memory.read_text()) / 1024, output.read_text().splitlines())


def build_peer(reference: Path) -> Path:
    peer, source = WORK / "gecode_parser", reference / "gecode_parser.cpp"
    compiler = ["g++", "-O2", "-DNDEBUG", "-std=c++17", str(source), "-o", str(peer)]
    subprocess.run(compiler + [f"-lgecode{name}" for name in LIBRARIES], check=True)
    return peer


def compare(valenz: Path, peer: Path, workload: Path, repeats: int) -> tuple[float, bool]:
    """Prints one row. Returns the ratio of the best times, and whether the counts agree."""
    reference = workload.parent.parent
    grammar = reference / "grammars" / f"{workload.stem.split('-')[0]}.toml"
    encoded = WORK / "input"
    encoder = [sys.executable, "-B", *map(str, [reference / "gecode_input.py", grammar, workload])]
    encoded.write_bytes(subprocess.run(encoder, check=True, capture_output=True).stdout)
    command = [str(valenz), "parse", "-g", str(grammar), "--count", "--jobs=1", "--format=json"]

    pairs = [(run(command, workload), run([str(peer)], encoded)) for _ in range(repeats)]
    ours, theirs = (min(runs, key=lambda one: one.seconds) for runs in zip(*pairs, strict=True))
    results = [json.loads(line) for line in ours.lines]
    expected = [[int(number) for number in line.split()] for line in theirs.lines]
    agree = [result["count"] for result in results] == [row[0] for row in expected]
    ratio = theirs.seconds / ours.seconds
    print(
        f"| {workload.stem} | {sum(row[0] for row in expected)}{'' if agree else ' DIFFERS'} "
        f"| {sum(result['failures'] for result in results)} / {sum(row[2] for row in expected)} "
        f"| {ours.seconds * 1000:.0f} / {theirs.seconds * 1000:.0f} "
        f"| {ours.megabytes:.1f} / {theirs.megabytes:.1f} | {ratio:.1f} |"
    )
    return ratio, agree


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--reference", type=Path, default=ROOT / "benches" / "reference")
    parser.add_argument("--valenz", type=Path, help="a binary to time; default: build a release")
    parser.add_argument("--repeats", type=int, default=7)
    args = parser.parse_args()

    os.makedirs(WORK, exist_ok=True)
    if not args.valenz:
        subprocess.run(["cargo", "build", "--release"], cwd=ROOT, check=True)
    valenz = args.valenz or ROOT / "target" / "release" / "valenz"
    peer = build_peer(args.reference)
    print("Pairs are valenz / Gecode.\n")
    print("| Workload | Readings | Failures | Milliseconds | Megabytes | Times faster |")
    print("|---|--:|--:|--:|--:|--:|")
    workloads = sorted((args.reference / "workloads").glob("*.txt"))
    rows = [compare(valenz, peer, workload, args.repeats) for workload in workloads]
    print(f"\nGeometric mean: {statistics.geometric_mean(row[0] for row in rows):.1f} times")
    sys.exit(0 if all(row[1] for row in rows) else 1)


if __name__ == "__main__":
    main()
