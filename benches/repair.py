#!/usr/bin/env python3
"""How often `--explain` gives the right repair, and how often it repairs a correct sentence.

No cost was fitted to the even rows of the learners' sentences, nor to the treebanks' test parts.
"""

import json
import os
import re
import statistics
import subprocess
from pathlib import Path

import public

Pair = tuple[str, str]
# So many sentences of a set are timed, each in a process of its own.
TIMED = 40
# The news of German-GSD, and the weblogs and newsgroups of English-EWT, by their sentences' names.
EDITED = re.compile(r"(?m)^# sent_id = (dev-s(?!500)[5-7]\d\d$|weblog|newsgroup)")


def sets(folder: Path, language: str) -> dict[str, list[Pair]]:
    """Sentences with their repairs. A correct sentence is its own."""
    errors = folder.parent / "errors"
    files = {"typical errors": errors / "typical.tsv", "new errors": public.ROOT / "benches/errors.tsv"}
    found = {
        name: [(wrong, right) for own, wrong, right in public.table(path) if own == language]
        for name, path in files.items()
    }
    if language == "de":
        _, held = public.learners(folder)
        found["learners' errors"] = [(wrong, right) for kind, wrong, right in held if kind != "none"]
        found["learners, correct"] = [(text, text) for kind, text, _ in held if kind == "none"]
    _, test = public.split(folder, language)
    for name, is_edited in (("treebank, edited", True), ("treebank, other", False)):
        texts = [public.text(one) for one in test if bool(EDITED.search(one)) == is_edited]
        found[name] = [(text, text) for text in texts]
    return found


def repairs(valenz: Path, language: str, sentences: list[str]) -> list[str | None]:
    command: list[str | Path] = [valenz, "parse", "-g", language, "--explain", "--max=1"]
    text = "".join(f"{sentence}\n" for sentence in sentences)
    run = subprocess.run(
        [*command, "--format=json"], input=text, stdout=subprocess.PIPE, text=True, check=False
    )
    if run.returncode not in (0, 1):
        raise SystemExit(f"failed: {run.args}")
    return [json.loads(line).get("explanation", {}).get("repair") for line in run.stdout.splitlines()]


def seconds(valenz: Path, language: str, sentence: str) -> float:
    """The CPU time of a whole process."""
    before = os.times()
    repairs(valenz, language, [sentence])
    after = os.times()
    return after.children_user + after.children_system - before.children_user - before.children_system


def main() -> None:
    args = public.options(__doc__, ["de", "en"]).parse_args()
    print("| Sentences | Number | Right repair | Another repair | Median seconds |\n|---|--:|--:|--:|--:|")
    for language in args.languages:
        for name, pairs in sets(args.data, language).items():
            found = repairs(args.valenz, language, [wrong for wrong, _ in pairs])
            right = sum(repair == wanted for repair, (_, wanted) in zip(found, pairs, strict=True))
            other = sum(repair is not None for repair in found) - right
            timed = pairs[:: -(-len(pairs) // TIMED)]
            median = statistics.median(seconds(args.valenz, language, wrong) for wrong, _ in timed)
            share = "" if pairs[0][0] == pairs[0][1] else f"{right / len(pairs):.1%}"
            print(f"| {language}, {name} | {len(pairs)} | {share} | {other / len(pairs):.1%} | {median:.2f} |", flush=True)


if __name__ == "__main__":
    main()
