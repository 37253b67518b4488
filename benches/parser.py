#!/usr/bin/env python3
"""Times `valenz parse` beside Duchier's axioms on Gecode, whole process against whole process.

The paper's model is the like-for-like figure; the fast one is the default. Times are CPU times.

Needs Debian's g++, libgecode-dev and time. Exits with 1 if a count of readings differs.
"""

import argparse
import json
import os
import resource
import statistics
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
WORK = ROOT / "target" / "parser-benchmark"
LIBRARIES = ["minimodel", "search", "set", "int", "kernel", "support"]
MODELS = ["fast", "paper"]


@dataclass
class Run:
    seconds: float
    megabytes: float
    lines: list[str]


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run(command: list[str], source: Path) -> Run:
    """GNU time starts the command, so that this interpreter's memory is not counted."""
    output, memory = WORK / "output", WORK / "memory"
    with source.open() as stdin, output.open("w") as stdout:
        start = cpu_seconds()
        timed = ["time", "--quiet", "--format=%M", f"--output={memory}", *command]
        status = subprocess.run(timed, stdin=stdin, stdout=stdout, check=False).returncode
        seconds = cpu_seconds() - start
    if status > 1:
        sys.exit(f"{command[0]} ended with status {status}")
    return Run(seconds, int(memory.read_text()) / 1024, output.read_text().splitlines())


def build_peer(reference: Path) -> Path:
    peer, source = WORK / "gecode_parser", reference / "gecode_parser.cpp"
    compiler = ["g++", "-O2", "-DNDEBUG", "-std=c++17", str(source), "-o", str(peer)]
    subprocess.run(compiler + [f"-lgecode{name}" for name in LIBRARIES], check=True)
    return peer


def compare(valenz: Path, peer: Path, workload: Path, repeats: int) -> tuple[list[float], bool]:
    """Prints one row. Returns each model's ratio of the best times, and whether all counts agree."""
    reference = workload.parent.parent
    grammar = reference / "grammars" / f"{workload.stem.split('-')[0]}.toml"
    encoded = WORK / "input"
    encoder = [sys.executable, "-B", *map(str, [reference / "gecode_input.py", grammar, workload])]
    encoded.write_bytes(subprocess.run(encoder, check=True, capture_output=True).stdout)
    command = [str(valenz), "parse", "-g", str(grammar), "--count", "--jobs=1", "--format=json"]
    contestants = [([*command, f"--model={model}"], workload) for model in MODELS]
    contestants.append(([str(peer)], encoded))

    rounds = [[run(*contestant) for contestant in contestants] for _ in range(repeats)]
    best = [min(runs, key=lambda one: one.seconds) for runs in zip(*rounds, strict=True)]
    *ours, theirs = best
    results = [[json.loads(line) for line in one.lines] for one in ours]
    expected = [[int(number) for number in line.split()] for line in theirs.lines]
    counts = [row[0] for row in expected]
    agree = all([result["count"] for result in model] == counts for model in results)
    failures = [sum(result["failures"] for result in model) for model in results]
    ratios = [theirs.seconds / one.seconds for one in ours]
    cells = [
        [workload.stem],
        [f"{sum(counts)}{'' if agree else ' DIFFERS'}"],
        [str(count) for count in [*failures, sum(row[2] for row in expected)]],
        [f"{one.seconds * 1000:.0f}" for one in best],
        [f"{one.megabytes:.1f}" for one in best],
        [f"{ratio:.1f}" for ratio in ratios],
    ]
    print("|", " | ".join(" / ".join(cell) for cell in cells), "|")
    return ratios, agree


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
    print("Cells are the fast model / the paper's model / Gecode.\n")
    print("| Workload | Readings | Failures | Milliseconds | Megabytes | Times faster |")
    print("|---|--:|--:|--:|--:|--:|")
    workloads = sorted((args.reference / "workloads").glob("*.txt"))
    rows = [compare(valenz, peer, workload, args.repeats) for workload in workloads]
    print()
    for model, ratios in zip(MODELS, zip(*(row[0] for row in rows), strict=True), strict=True):
        print(f"Geometric mean, {model}: {statistics.geometric_mean(ratios):.1f} times")
    sys.exit(0 if all(row[1] for row in rows) else 1)


if __name__ == "__main__":
    main()
