#!/usr/bin/env python3
"""Accuracy of `--best 1` from raw text, on sentences that were neither trained nor tuned on.

The peer is the grammar that `valenz induce` learns from the same treebank. It is kept in --work.
Needs `pip install udtools`, for the official validator.
"""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import public

COLUMNS = ["LAS", "UAS", "UPOS", "Lemmas", "Strict", "Proven", "Valid", "ms"]


def without_scores(language: str, work: Path) -> Path:
    """A copy of a built-in grammar that has only its costs to rank by."""
    folder = Path(shutil.copytree(public.ROOT / "lexicons" / language, work / language, dirs_exist_ok=True))
    costs = folder / "costs.toml"
    costs.write_text(re.sub(r"(?m)^scores = .*", "", costs.read_text()))
    return folder / "grammar.toml"


def invalid(language: str, trees: Path) -> int:
    """The number of sentences with an error at level 3."""
    validator = Path(sys.executable).with_name("udvalidate")
    command: list[str | Path] = [validator, "--lang", language, "--level=3", "--max-err=0", trees]
    report = subprocess.run(command, capture_output=True, text=True, check=False)
    return len(set(re.findall(r"Sent (\S+)\]: \[L\d (?!WARNING)", report.stdout + report.stderr)))


def measure(valenz: Path, language: str, gold: Path, options: list[str | Path]) -> list[str]:
    output, started = gold.with_suffix(".parsed"), os.times().children_user
    parse: list[str | Path] = [valenz, "parse", "-f", gold.with_suffix(".txt"), "--jobs=1"]
    with output.open("w") as out:
        run = subprocess.run([*parse, "--format=conllu", *options], stdout=out, check=False)
    if run.returncode not in (0, 1, 3):
        raise SystemExit(f"failed: {run.args}")
    seconds, trees = os.times().children_user - started, public.treebank(output)
    scores = json.loads(subprocess.check_output([valenz, "eval", gold, output, "--format=json"]))
    failing = [
        sum(bool(re.search(f"# parse_status = .*({marks})", tree)) for tree in trees)
        for marks in ("relaxed|no reading", "incomplete")
    ]
    return [
        *(f"{scores[name]:.1f}" for name in ("las", "uas", "upos", "lemmas")),
        *(f"{1 - count / len(trees):.1%}" for count in (*failing, invalid(language, output))),
        f"{1000 * seconds / len(trees):.1f}",
    ]


def main() -> None:
    options = public.options(__doc__, ["de", "en"])
    options.add_argument("--work", type=Path, default=Path("target/ranking"))
    args = options.parse_args()
    args.work.mkdir(parents=True, exist_ok=True)
    print("| Parser |", " | ".join(COLUMNS), "|\n|---|" + "--:|" * len(COLUMNS))
    for language in args.languages:
        train, test = public.split(args.data, language)
        gold = public.write(args.work / f"{language}-test.conllu", test)
        gold.with_suffix(".txt").write_text("".join(f"{public.text(s)}\n" for s in test))
        induced = args.work / f"{language}-induced.toml"
        if not induced.exists():
            treebank = public.write(args.work / f"{language}-train.conllu", train)
            subprocess.run([args.valenz, "induce", treebank, "-o", induced, "-q"], check=True)
        parsers: dict[str, list[str | Path]] = {
            "grammar and scores": ["-g", language, "--ud", "--best=1"],
            "scores alone": ["-g", language, "--ud", "--no-constraints"],
            "costs alone": ["-g", without_scores(language, args.work), "--ud", "--best=1"],
            "induced grammar": ["-g", induced],
        }
        for name, flags in parsers.items():
            figures = measure(args.valenz, language, gold, flags)
            print(f"| {language}, {name} |", " | ".join(figures), "|", flush=True)


if __name__ == "__main__":
    main()
