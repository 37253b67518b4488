#!/usr/bin/env python3
"""Accuracy of induced grammars, and their speed beside UDPipe 1.

Needs `pip install ufal.udpipe conllu`. Models are kept in --work and trained only if missing.
"""

import importlib
import json
import os
import subprocess
import time
from pathlib import Path

import public

UDPIPE_SENTENCES = 1500


def words_only(text: str) -> str:
    rows = (line.split("\t") for line in text.split("\n"))
    return "\n".join("\t".join(row[:2] + ["_"] * (len(row) - 2)) for row in rows)


def run(command: list[str | Path], output: Path) -> tuple[float, float]:
    """Returns the CPU seconds and the peak megabytes."""
    with output.open("w") as out:
        _, status, usage = os.wait4(subprocess.Popen(command, stdout=out).pid, 0)
    if os.waitstatus_to_exitcode(status) not in (0, 3):
        raise SystemExit(f"failed: {command}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def udpipe_seconds(path: Path, train: list[str], test: str) -> tuple[float, float]:
    """CPU seconds with and without tagging, not counting the time to load the model.

    One iteration on a subset gives a network of the default size, which parses as fast as a
    fully trained one. The tagger's speed does depend on its data, hence the second figure.
    """
    udpipe = importlib.import_module("ufal.udpipe")
    if not path.exists():
        reader, corpus = udpipe.InputFormat.newConlluInputFormat(), udpipe.Sentences()
        reader.setText("".join(train[:UDPIPE_SENTENCES]))
        while reader.nextSentence(sentence := udpipe.Sentence()):
            corpus.append(sentence)
        options = ["none", "iterations=1", "iterations=1;structured_interval=0"]
        path.write_bytes(
            udpipe.Trainer.train("morphodita_parsito", corpus, udpipe.Sentences(), *options)
        )
    model = udpipe.Model.load(str(path))

    def seconds(tagger: str, text: str) -> float:
        pipeline = udpipe.Pipeline(model, "conllu", tagger, udpipe.Pipeline.DEFAULT, "conllu")
        start = time.process_time()
        pipeline.process(text)
        return time.process_time() - start

    return seconds(udpipe.Pipeline.DEFAULT, words_only(test)), seconds(udpipe.Pipeline.NONE, test)


def measure(valenz: Path, data: Path, work: Path, language: str) -> None:
    train, test = ([f"{s}\n\n" for s in part] for part in public.split(data, language))
    grammar, gold, bare, output = (
        work / f"{language}{suffix}"
        for suffix in (".toml", "-gold.conllu", "-words.conllu", "-output.conllu")
    )
    gold.write_text("".join(test))
    bare.write_text(words_only("".join(test)))
    if not grammar.exists():
        treebank = work / f"{language}-train.conllu"
        treebank.write_text("".join(train))
        seconds, _ = run([valenz, "induce", treebank, "-o", grammar, "--quiet"], output)
        print(f"{language}: trained in {seconds:.0f} s")

    parse: list[str | Path] = [valenz, "parse", "-g", grammar, "-f", bare, "--jobs", "1"]
    parse += ["--input", "conllu", "--format", "conllu"]
    for title, flags in ("without", ["--no-constraints"]), ("with", []):
        seconds, megabytes = run([*parse, *flags], output)
        scores = json.loads(
            subprocess.check_output([valenz, "eval", gold, output, "--format", "json"])
        )
        figures = ", ".join(f"{n} {scores[n]:.2f}" for n in ("upos", "ufeats", "uas", "las"))
        print(f"{language} {title} constraints: {figures}")

    trees = importlib.import_module("conllu").parse(output.read_text())
    proven = sum("parse_status" not in tree.metadata for tree in trees)
    words = scores["counts"]["words"]["gold"]
    print(f"{language}: {proven} of {len(trees)} proven optimal, {megabytes:.0f} MB")
    whole, parser = udpipe_seconds(work / f"{language}.udpipe", train, "".join(test))
    print(
        f"{language} words/s: valenz {words / seconds:.0f}, UDPipe {words / whole:.0f} "
        f"({whole / seconds:.1f}x), UDPipe without tagging {words / parser:.0f} "
        f"({parser / seconds:.1f}x)"
    )


def main() -> None:
    options = public.options(__doc__, ["en", "de"])
    options.add_argument("--work", type=Path, default=Path("target/treebank"))
    args = options.parse_args()
    args.work.mkdir(parents=True, exist_ok=True)
    for language in args.languages:
        measure(args.valenz, args.data, args.work, language)


if __name__ == "__main__":
    main()
