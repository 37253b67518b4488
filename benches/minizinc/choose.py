#!/usr/bin/env python3
"""Prints public.tsv, given a checkout of MiniZinc's benchmarks. Only Gecode runs.

Each folder gives its first model, with the smallest data that takes Gecode 0.1 to 2 CPU seconds.
Sizes are tried at ranks 0, 1, 3, 7 and so on, until one takes too long. Files over 100 kB are left out.
"""

import argparse
import subprocess
import tempfile
from pathlib import Path

from solvers import Solver, install_gecode

LEAST_SECONDS, MOST_SECONDS, MOST_BYTES = 0.1, 2, 100_000


def small_files(folder: Path, pattern: str) -> list[Path]:
    return sorted(path for path in folder.rglob(pattern) if path.stat().st_size < MOST_BYTES)


def choose(gecode: Solver, folder: Path) -> list[Path]:
    models, data = small_files(folder, "*.mzn"), small_files(folder, "*.dzn")
    instances = [[*models[:1], path] for path in data] or [[path] for path in models]
    instances.sort(key=lambda files: files[-1].stat().st_size)
    for power in range(len(instances).bit_length()):
        files = instances[2**power - 1]
        try:
            run = gecode.run(gecode.flatten(files), counting=False)
        except subprocess.CalledProcessError:
            break
        if run.answer == "cut":
            break
        if run.cpu >= LEAST_SECONDS:
            return files
    return []


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checkout", type=Path)
    checkout = parser.parse_args().checkout
    with tempfile.TemporaryDirectory() as scratch:
        gecode = install_gecode(Path(scratch), MOST_SECONDS)
        for folder in sorted(checkout.glob("[!.]*/")):
            if files := choose(gecode, folder):
                print(*(file.relative_to(checkout) for file in files), sep="\t", flush=True)


if __name__ == "__main__":
    main()
