"""Flattens an instance for a solver, and times the solver on it."""

import re
import resource
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

import gecode


@dataclass(frozen=True)
class Run:
    """What a solver found, and what that cost."""

    answer: str
    cpu: float
    wall: float
    nodes: int
    failures: int
    megabytes: float


@dataclass(frozen=True)
class Flat:
    """A FlatZinc file, and its objective if it has one."""

    path: Path
    objective: str | None

    def answer_in(self, output: str, counting: bool) -> str:
        """The optimum, the number of solutions, or what else became of the search."""
        if "=====UNSATISFIABLE=====" in output:
            return "unsat"
        if self.objective is None and not counting and "----------" in output:
            return "sat"
        if "==========" not in output:
            return "cut"
        if self.objective is None:
            return str(output.count("----------"))
        return str(re.findall(rf"^{self.objective} = (-?\d+);", output, re.MULTILINE)[-1])


def cpu_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


@dataclass(frozen=True)
class Solver:
    command: list[str]
    configuration: Path
    seconds: int
    """The limit on the CPU time of flattening, and on that of a run."""

    def limited(self, *command: str | Path) -> list[str | Path]:
        return ["prlimit", "--core=0", f"--cpu={self.seconds}", *command]

    def flatten(self, files: list[Path]) -> Flat:
        """Raises CalledProcessError if MiniZinc fails."""
        path = self.configuration.with_suffix(".fzn")
        command = self.limited("minizinc", "-c", "-O-", "--solver", self.configuration, *files)
        subprocess.run([*command, "--fzn", path], capture_output=True, text=True, check=True)
        text = path.read_text()
        goal = re.search(r"imize (\w+);\s*$", text)
        if goal:
            declaration = rf"(?m)^var [^:]*: {goal[1]}\b(?!.*output_var)"
            text = re.sub(declaration, r"\g<0> :: output_var", text)
        path.write_text(gecode.with_own_names(text) if self.command == ["fzn-gecode"] else text)
        return Flat(path, goal[1] if goal else None)

    def run(self, flat: Flat, counting: bool, *flags: str) -> Run:
        """Runs under GNU time, whose own memory is too small to hide the solver's."""
        usage, log = flat.path.with_suffix(".usage"), flat.path.with_suffix(".log")
        command = self.limited(*self.command, "-s", *flags, *["-a"] * counting, flat.path)
        with log.open("w") as output:
            start, before = time.perf_counter(), cpu_of_children()
            timed = ["time", "--quiet", "-f", "%M", "-o", usage, *command]
            subprocess.run(timed, stdout=output, stderr=subprocess.DEVNULL, check=False)
            wall, cpu = time.perf_counter() - start, cpu_of_children() - before
        text, kilobytes = log.read_text(), int(usage.read_text())
        figures = dict(re.findall(r"^%%%mzn-stat: (\w+)=(\S+)", text, re.MULTILINE))
        nodes, failures = int(figures.get("nodes", 0)), int(figures.get("failures", 0))
        return Run(flat.answer_in(text, counting), cpu, wall, nodes, failures, kilobytes / 1024)


def install_gecode(scratch: Path, seconds: int) -> Solver:
    return Solver(["fzn-gecode"], gecode.install(scratch), seconds)


def install_valenz(binary: Path, scratch: Path, seconds: int) -> Solver:
    subprocess.run([binary, "install-minizinc", "--dir", scratch], capture_output=True, check=True)
    return Solver([str(binary), "fzn"], scratch / "valenz.msc", seconds)
