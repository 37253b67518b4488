#!/usr/bin/env python3
"""Runs free search beside other solvers, each on one thread and for the same CPU time.

A better objective wins, and then a proof. The time that a solver takes to read a model is not
counted. Needs Linux, minizinc and fzn-gecode.
"""

import argparse
import json
import re
import signal
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

from solvers import Flat, Solver, cpu_of_children, install_gecode, install_valenz

HERE = Path(__file__).resolve().parent
FLATTENING_SECONDS = 120
PATIENCE_SECONDS = 30
"""So long may a solver take to answer an interrupt."""
LEAST_SECONDS = 0.05
"""Shorter times count as this, since reading alone varies as much."""


@dataclass(frozen=True)
class Result:
    value: int | None
    """The best objective, negated if it is minimised, or 0 for a solution without one."""
    is_proven: bool
    seconds: float

    def merit(self) -> tuple[bool, int, bool]:
        return self.value is not None or self.is_proven, self.value or 0, self.is_proven

    def refutes(self, other: "Result") -> bool:
        if self.value is None or not other.is_proven:
            return False
        return other.value is None or self.value > other.value

    def __str__(self) -> str:
        if self.value is None:
            return f"unsat {self.seconds:.2f}s" if self.is_proven else "none"
        return f"{self.value} proven {self.seconds:.2f}s" if self.is_proven else str(self.value)


def cpu_of(process: int) -> float:
    threads = Path(f"/proc/{process}/task").glob("*/schedstat")
    try:
        return sum(int(thread.read_text().split()[0]) for thread in threads) / 1e9
    except OSError:
        return 0


def run(command: list[str], log: Path, seconds: float) -> float:
    """Interrupts the command after so much CPU time, and returns what it has used."""
    before = cpu_of_children()
    with log.open("w") as output:
        # Chuffed does not flush its output when it is interrupted.
        unbuffered = ["stdbuf", "-oL", *command]
        process = subprocess.Popen(unbuffered, stdout=output, stderr=subprocess.DEVNULL)
    while process.poll() is None and cpu_of(process.pid) < seconds:
        time.sleep(0.02)
    process.send_signal(signal.SIGINT)
    try:
        process.wait(PATIENCE_SECONDS)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()
    return cpu_of_children() - before


def solve(solver: Solver, flat: Flat, seconds: float) -> Result | None:
    """Returns nothing if the solver cannot read the model."""
    log, day = flat.path.with_suffix(".log"), 24 * 3600 * 1000
    reading = run([*solver.command, "-f", "-t", "1", str(flat.path)], log, FLATTENING_SECONDS)
    if not re.search("-----|=====UN|imeout|ime limit", log.read_text()):
        return None
    used = run([*solver.command, "-f", "-t", str(day), str(flat.path)], log, reading + seconds)
    output, used = log.read_text(), max(used - reading, LEAST_SECONDS)
    if "----------" not in output:
        return Result(None, "=====UNSATISFIABLE=====" in output, used)
    if flat.objective is None:
        return Result(0, True, used)
    value = int(re.findall(rf"(?m)^(?:{flat.objective}|_objective) = (-?\d+);", output)[-1])
    is_maximised = re.search(r"maximize \w+;\s*$", flat.path.read_text())
    return Result(value if is_maximised else -value, "==========" in output, used)


def install_peer(configuration: Path, scratch: Path) -> Solver:
    """Copies a solver's configuration, so that its FlatZinc is written to the scratch folder."""
    settings = json.loads(configuration.read_text())
    for key in ("executable", "mznlib"):
        settings[key] = str(configuration.resolve().parent / settings[key])
    copy = scratch / configuration.name
    copy.write_text(json.dumps(settings))
    return Solver([settings["executable"]], copy, FLATTENING_SECONDS)


def instances(source: Path) -> dict[str, list[Path]]:
    """The models in a folder, or those of challenge.tsv in a checkout of the benchmarks."""
    if models := sorted(source.glob("*.mzn")):
        return {model.stem: [model] for model in models}
    rows = [line.split("\t") for line in (HERE / "challenge.tsv").read_text().splitlines()]
    return {row[0].split("/")[0]: [source / file for file in row] for row in rows}


def summarise(peer: str, pairs: list[tuple[Result, Result]]) -> bool:
    """Prints how valenz has done beside a peer, and tells whether they agree."""
    wins = sum(own.merit() > theirs.merit() for own, theirs in pairs)
    losses = sum(own.merit() < theirs.merit() for own, theirs in pairs)
    proofs = [sum(pair[side].is_proven for pair in pairs) for side in (0, 1)]
    ratios = [b.seconds / a.seconds for a, b in pairs if a.is_proven and b.is_proven]
    contradictions = sum(a.refutes(b) or b.refutes(a) for a, b in pairs)
    print(
        f"{peer}: {len(pairs)} instances, proofs {proofs[0]} to {proofs[1]}, {wins} wins, "
        f"{losses} losses, {contradictions} contradictions, "
        f"{geometric_mean(ratios or [1]):.1f} times as fast on {len(ratios)} common proofs"
    )
    return contradictions == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path, help="a folder of models, or MiniZinc's benchmarks")
    parser.add_argument("--peer", type=Path, action="append", default=[], help="a .msc file")
    parser.add_argument("--gecode", action="store_true", help="run Gecode too")
    parser.add_argument("--valenz", type=Path, default=Path("target/release/valenz"))
    parser.add_argument("--seconds", type=float, default=10, help="the CPU time of a run")
    args = parser.parse_args()
    if not args.source.is_dir():
        parser.error(f"{args.source}: no such folder")
    results: dict[str, dict[str, Result]] = {}
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        solvers = {"valenz": install_valenz(args.valenz.resolve(), scratch, FLATTENING_SECONDS)}
        solvers |= {peer.stem: install_peer(peer, scratch) for peer in args.peer}
        if args.gecode:
            solvers["gecode"] = install_gecode(scratch, FLATTENING_SECONDS)
        print(" " * 20, *(f"{name:24}" for name in solvers))
        for name, files in instances(args.source).items():
            row = {key: solve(it, it.flatten(files), args.seconds) for key, it in solvers.items()}
            print(f"{name:20}", *(f"{result or 'cannot run'!s:24}" for result in row.values()))
            sys.stdout.flush()
            results[name] = {key: result for key, result in row.items() if result}
    rows = [{"valenz": Result(None, False, 0), **row} for row in results.values()]
    agreed = [
        summarise(peer, [(row["valenz"], row[peer]) for row in rows if peer in row])
        for peer in list(solvers)[1:]
    ]
    return 0 if all(agreed) else 1


if __name__ == "__main__":
    sys.exit(main())
