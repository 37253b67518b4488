#!/usr/bin/env python3
"""Times valenz beside Gecode on MiniZinc models, and checks their answers.

Each model is flattened for each solver, and only the run on the FlatZinc is timed. Satisfaction
problems are solved for all solutions, but the public and the wide ones for one.
Needs minizinc, fzn-gecode and GNU time.
"""

import argparse
import csv
import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

from solvers import Flat, Run, Solver, install_gecode, install_valenz

HERE = Path(__file__).resolve().parent
PROJECT = HERE.parent.parent
HEADER = (
    f"{'':26}{'':>9}{'CPU seconds':>17}{'':>8}{'nodes':>20}{'failures':>20}{'peak MB':>16}"
    f"{'two':>9}\n{'model':26}{'answer':>9}{'Gecode':>9}{'valenz':>8}{'ratio':>8}"
    + f"{'Gecode':>10}{'valenz':>10}" * 2
    + f"{'Gecode':>8}{'valenz':>8}{'threads':>9}"
)


@dataclass(frozen=True)
class Instance:
    name: str
    kind: str
    """Each kind has its own mean."""
    files: list[Path]
    expected: str | None = None


def in_folder(folder: Path) -> list[Instance]:
    """A model's kind is the first word of its name."""
    table = folder / "expected.tsv"
    rows = csv.DictReader(table.read_text().splitlines() if table.exists() else [], delimiter="\t")
    answers = {row["model"]: "unsat" if row["kind"] == "unsat" else row["answer"] for row in rows}
    return [
        Instance(model.stem, model.stem.split("-")[0], [model], answers.get(model.name))
        for model in sorted(folder.glob("*.mzn"))
    ]


def in_checkout(checkout: Path) -> list[Instance]:
    rows = [line.split("\t") for line in (HERE / "public.tsv").read_text().splitlines()]
    return [
        Instance(row[0].split("/")[0], "public", [checkout / file for file in row]) for row in rows
    ]


@dataclass(frozen=True)
class Bench:
    """The settings of one comparison."""

    valenz: Solver
    gecode: Solver
    repeat: int
    threads: bool

    def best_of(self, solver: Solver, flat: Flat, counting: bool, *flags: str) -> Run:
        runs = [solver.run(flat, counting, *flags)]
        while len(runs) < self.repeat and runs[0].answer != "cut":
            runs.append(solver.run(flat, counting, *flags))
        return min(runs, key=lambda run: run.wall if flags else run.cpu)

    def compare(self, instance: Instance) -> tuple[float, bool]:
        """Prints a row. Returns the ratio of the times, and whether all answers agree."""
        flat = self.valenz.flatten(instance.files)
        counting = flat.objective is None and instance.kind not in ("public", "wide")
        peer = self.best_of(self.gecode, self.gecode.flatten(instance.files), counting)
        own = self.best_of(self.valenz, flat, counting)
        answers, gain = {peer.answer, own.answer, instance.expected or own.answer}, ""
        if self.threads and counting:
            both = self.best_of(self.valenz, flat, counting, "-p", "2")
            answers.add(both.answer)
            gain = f"{own.wall / both.wall:.2f}"
        agreed = len(answers) == 1 and own.answer != "cut"
        print(
            f"{instance.name:26}{own.answer:>9}{peer.cpu:9.3f}{own.cpu:8.3f}"
            f"{peer.cpu / own.cpu:8.2f}{peer.nodes:10}{own.nodes:10}"
            f"{peer.failures:10}{own.failures:10}{peer.megabytes:8.1f}{own.megabytes:8.1f}{gain:>9}"
            + ("" if agreed else f"  ANSWERS: Gecode {peer.answer}, all {sorted(answers)}"),
            flush=True,
        )
        return peer.cpu / own.cpu, agreed

    def table(self, instances: list[Instance]) -> bool:
        """Prints the rows and the means. Returns whether all answers agree."""
        if instances:
            print(f"\n{HEADER}")
        results = [(instance.kind, *self.compare(instance)) for instance in instances]
        for kind in sorted({instance.kind for instance in instances}):
            ratios = [ratio for its_kind, ratio, _ in results if its_kind == kind]
            print(f"{f'geometric mean, {kind}':52}{geometric_mean(ratios):8.2f}")
        return all(agreed for _, _, agreed in results)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="*", type=Path, help="folders of .mzn files")
    parser.add_argument("--public", type=Path, help="a checkout of MiniZinc's benchmarks")
    parser.add_argument("--valenz", type=Path, help="the binary (default: build a release)")
    parser.add_argument("--only", default="", help="a pattern for the models' names")
    parser.add_argument("--repeat", type=int, default=3, help="take the best of so many runs")
    parser.add_argument("--seconds", type=int, default=60, help="the CPU time limit of a run")
    parser.add_argument("--one-thread", action="store_true", help="skip the runs on two threads")
    args = parser.parse_args()
    for folder in filter(None, [*args.folders, args.public]):
        if not folder.is_dir():
            parser.error(f"{folder}: no such folder")
    tables = [in_folder(folder) for folder in args.folders]
    if args.public:
        tables.append(in_checkout(args.public))
    tables = tables or [in_folder(HERE / name) for name in ("classic", "models", "wide")]
    if args.valenz is None:
        subprocess.run(["cargo", "build", "--release"], cwd=PROJECT, check=True)
    binary = (args.valenz or PROJECT / "target" / "release" / "valenz").resolve()
    with tempfile.TemporaryDirectory() as scratch:
        valenz = install_valenz(binary, Path(scratch), args.seconds)
        gecode = install_gecode(Path(scratch), args.seconds)
        bench = Bench(valenz, gecode, args.repeat, not args.one_thread)
        try:
            agreed = [bench.table([it for it in t if re.search(args.only, it.name)]) for t in tables]
        except subprocess.CalledProcessError as error:
            sys.exit(f"{error}\n{error.stderr}")
    return 0 if all(agreed) else 1


if __name__ == "__main__":
    sys.exit(main())
