#!/usr/bin/env python3
"""Times valenz beside Gecode on MiniZinc models, and checks their answers.

Each model is flattened for each solver, and only the run on the FlatZinc is timed.
Satisfaction problems are solved for all solutions. Needs minizinc, fzn-gecode and GNU time.
"""

import argparse
import csv
import os
import re
import resource
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

HERE = Path(__file__).resolve().parent
PROJECT = HERE.parent.parent
FOLDERS = [PROJECT.parent / "shared" / "data" / "minizinc", HERE / "models"]
HEADER = (
    f"{'':22}{'':>9}{'CPU seconds':>17}{'':>8}{'nodes':>20}{'failures':>20}{'peak MB':>16}"
    f"{'two':>9}\n{'model':22}{'answer':>9}{'Gecode':>9}{'valenz':>8}{'ratio':>8}"
    + f"{'Gecode':>10}{'valenz':>10}" * 2
    + f"{'Gecode':>8}{'valenz':>8}{'threads':>9}"
)


@dataclass(frozen=True)
class Run:
    """What a solver found, and what that cost."""

    answer: str
    cpu: float
    wall: float
    nodes: int
    failures: int
    megabytes: float


def answer_in(output: str, counting: bool) -> str:
    """The number of solutions, the optimum, or what else became of the search."""
    if "=====UNSATISFIABLE=====" in output:
        return "unsat"
    if "==========" not in output:
        return "cut"
    if counting:
        return str(output.count("----------"))
    return str(re.findall(r"^objective = (-?\d+);", output, re.MULTILINE)[-1])


def run_once(command: list[str], counting: bool, scratch: Path) -> Run:
    """Runs a solver under GNU time, whose own memory is too small to hide the solver's."""
    memory, log = scratch / "memory", scratch / "output"
    with log.open("w") as output:
        start, before = time.perf_counter(), cpu_of_children()
        subprocess.run(["time", "-f", "%M", "-o", memory, *command], stdout=output, check=True)
        wall, cpu = time.perf_counter() - start, cpu_of_children() - before
    text = log.read_text()
    figures = dict(re.findall(r"^%%%mzn-stat: (\w+)=(\S+)", text, re.MULTILINE))
    nodes, failures = int(figures["nodes"]), int(figures["failures"])
    megabytes = int(memory.read_text()) / 1024
    return Run(answer_in(text, counting), cpu, wall, nodes, failures, megabytes)


def cpu_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


@dataclass(frozen=True)
class Bench:
    """The settings of one comparison."""

    valenz: Path
    scratch: Path
    repeat: int
    seconds: int
    threads: bool

    def flatten(self, model: Path, solver: str) -> Path:
        flat = self.scratch / f"{solver}.fzn"
        command = ["minizinc", "-c", "-O-", "--solver", solver, "--fzn", str(flat), str(model)]
        environment = {**os.environ, "MZN_SOLVER_PATH": str(self.scratch)}
        done = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
        if done.returncode != 0:
            sys.exit(f"{model}: {done.stderr}")
        return flat

    def best_of(self, solver: list[str], flat: Path, counting: bool) -> Run:
        flags = ["-s", "-t", str(1000 * self.seconds), *(["-a"] if counting else [])]
        command = [*solver, *flags, str(flat)]
        runs = [run_once(command, counting, self.scratch) for _ in range(self.repeat)]
        return min(runs, key=lambda run: run.wall if "-p" in solver else run.cpu)

    def compare(self, model: Path, expected: str | None) -> tuple[float, bool]:
        """Prints a row. Returns the ratio of the times, and whether all answers agree."""
        flat, ours = self.flatten(model, "valenz"), [str(self.valenz), "fzn"]
        counting = flat.read_text().rstrip().endswith("satisfy;")
        peer = self.best_of(["fzn-gecode"], self.flatten(model, "gecode"), counting)
        own = self.best_of(ours, flat, counting)
        answers, gain = {peer.answer, own.answer, expected or own.answer}, ""
        if self.threads and counting:
            both = self.best_of([*ours, "-p", "2"], flat, counting)
            answers.add(both.answer)
            gain = f"{own.wall / both.wall:.2f}"
        agreed = len(answers) == 1 and own.answer != "cut"
        print(
            f"{model.stem:22}{own.answer:>9}{peer.cpu:9.3f}{own.cpu:8.3f}{peer.cpu / own.cpu:8.2f}"
            f"{peer.nodes:10}{own.nodes:10}{peer.failures:10}{own.failures:10}"
            f"{peer.megabytes:8.1f}{own.megabytes:8.1f}{gain:>9}"
            + ("" if agreed else f"  ANSWERS: Gecode {peer.answer}, all {sorted(answers)}"),
            flush=True,
        )
        return peer.cpu / own.cpu, agreed


def expected_answers(folder: Path) -> dict[str, str]:
    path = folder / "expected.tsv"
    if not path.exists():
        return {}
    rows = csv.DictReader(path.read_text().splitlines(), delimiter="\t")
    return {row["model"]: "unsat" if row["kind"] == "unsat" else row["answer"] for row in rows}


def compare_folder(bench: Bench, folder: Path, only: str) -> bool:
    """Prints the rows, and a mean for each kind: the first word of a file's name."""
    models = [model for model in sorted(folder.glob("*.mzn")) if re.search(only, model.stem)]
    if models:
        print(f"\n{os.path.relpath(folder)}\n{HEADER}")
    expected = expected_answers(folder)
    results = {model: bench.compare(model, expected.get(model.name)) for model in models}
    for kind in sorted({model.stem.split("-")[0] for model in models}):
        ratios = [results[model][0] for model in models if model.stem.split("-")[0] == kind]
        print(f"{f'geometric mean, {kind}':48}{geometric_mean(ratios):8.2f}")
    return all(agreed for _, agreed in results.values())


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="*", type=Path, help="folders of .mzn files")
    parser.add_argument("--valenz", type=Path, help="the binary (default: build a release)")
    parser.add_argument("--only", default="", help="a pattern for the models' names")
    parser.add_argument("--repeat", type=int, default=3, help="take the best of so many runs")
    parser.add_argument("--seconds", type=int, default=60, help="the time limit of a run")
    parser.add_argument("--one-thread", action="store_true", help="skip the runs on two threads")
    args = parser.parse_args()
    if args.valenz is None:
        subprocess.run(["cargo", "build", "--release"], cwd=PROJECT, check=True)
    valenz = (args.valenz or PROJECT / "target" / "release" / "valenz").resolve()
    with tempfile.TemporaryDirectory() as scratch:
        install = [str(valenz), "install-minizinc", "--dir", scratch]
        subprocess.run(install, stdout=subprocess.DEVNULL, check=True)
        bench = Bench(valenz, Path(scratch), args.repeat, args.seconds, not args.one_thread)
        folders = args.folders or FOLDERS
        for folder in folders:
            if not folder.is_dir():
                print(f"skipping {os.path.relpath(folder)}: no such folder", file=sys.stderr)
        agreed = [compare_folder(bench, folder, args.only) for folder in folders]
    return 0 if all(agreed) else 1


if __name__ == "__main__":
    sys.exit(main())
