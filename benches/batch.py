#!/usr/bin/env python3
"""A batch from Python beside the same on the command line, each as a whole process on all cores.

Run it with a Python that has the wheel. Python reads from each result what the command line prints.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import public

PROGRAM = """
import sys, valenz
grammar, lines = valenz.Grammar(sys.argv[1]), map(str.rstrip, open(sys.argv[2], encoding="utf-8"))
"""
BEST = """
for analysis in grammar.rank_all(lines):
    sys.stdout.write(analysis.conllu())
"""
READINGS = """
for analysis in grammar.parse_all(lines, max=10, fragments=True, node_limit=2000):
    analysis.words, analysis.complete, [(reading.heads, reading.roles) for reading in analysis]
"""
LISTING = ["--format=json", "--max=10", "--fragments", "--node-limit=2000"]


def seconds(command: list[str | Path]) -> tuple[float, float]:
    """Of CPU, and by the clock."""
    before, start = os.times(), time.perf_counter()
    run = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, check=False)
    if run.stderr or run.returncode not in (0, 1, 3):
        raise SystemExit(f"failed: {command}\n{run.stderr}")
    after = os.times()
    return sum(after[2:4]) - sum(before[2:4]), time.perf_counter() - start


def main() -> None:
    options = public.options(__doc__, ["de", "en"])
    options.add_argument("--runs", type=int, default=3)
    args = options.parse_args()
    workloads = []
    for language in args.languages:
        train, test = (list(map(public.text, part)) for part in public.split(args.data, language))
        workloads.append((language, "best tree", test[:150], ["--ud", "--best=1"], BEST))
        workloads.append((language, "ten readings", train[:1000], LISTING, READINGS))
    short = public.read(public.ROOT / "benches/reference/workloads/german-short.txt").splitlines()
    grammar = str(public.ROOT / "benches/reference/grammars/german.toml")
    workloads.append((grammar, "ten readings", short * 50, LISTING, READINGS))

    print("grammar, batch, sentences, CPU seconds: command line, Python; Python's speed: by CPU, by the clock")
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "sentences.txt")
        for grammar, name, lines, flags, loop in workloads:
            file.write_text("\n".join(lines), encoding="utf-8")
            commands: list[list[str | Path]] = [
                [args.valenz, "parse", "-g", grammar, "-f", file, *flags],
                [sys.executable, "-c", PROGRAM + loop, grammar, file],
            ]
            runs = [[seconds(command) for command in commands] for _ in range(args.runs)]
            (cpu, wall), (our_cpu, our_wall) = ([min(times) for times in zip(*side)] for side in zip(*runs))
            row = f"{len(lines):7} {cpu:6.2f} {our_cpu:6.2f} {cpu / our_cpu:5.0%} {wall / our_wall:5.0%}"
            print(f"{Path(grammar).name:12} {name:12} {row}", flush=True)


if __name__ == "__main__":
    main()
