#!/usr/bin/env python3
"""Trains the scores and language models of the built-in grammars again.
Build valenz once more to take them in.

It needs Debian's debian-handbook, for English wordnet-base, and for German fortunes-de and
`pip install torch transformers`.
What the teacher has labelled is kept in --work, and labelled only if it is missing.
"""

import argparse
import subprocess
import sys
from pathlib import Path

import plain_text

sys.path.append(str(Path(__file__).resolve().parent.parent / "benches"))
import public

CREDITS = {
    "en": "Trained on UD English-EWT, annotated by its contributors. CC BY-SA 4.0.",
    "de": "Trained on UD German-GSD (CC BY-SA 4.0) and UD German-PUD (CC BY-SA 3.0), annotated by"
    " their contributors, and on model-labelled text from The Debian Administrator's Handbook"
    " (CC BY-SA 3.0) and Debian's fortunes-de (GPL-2.0-or-later). CC BY-SA 4.0.",
}
# Beside the model-labelled text, the German treebank counts so many times.
TREEBANK_WEIGHT = 4
EPOCHS = {"en": 30, "de": 14}
MODEL_CREDITS = {
    "en": "Trained on the text of UD English-EWT (CC BY-SA 4.0) and of The Debian Administrator's"
    " Handbook (CC BY-SA 3.0), and on the examples of WordNet 3.0 (Copyright 2006 by Princeton"
    " University; WordNet 3.0 licence). CC BY-SA 4.0.",
    "de": "Trained on the text of UD German-GSD (CC BY-SA 4.0), UD German-PUD and The Debian"
    " Administrator's Handbook (CC BY-SA 3.0), and Debian's fortunes-de (GPL-2.0-or-later),"
    " and on sentences of Falko and MERLIN, corrected by those projects' annotators. CC BY-SA 4.0.",
}
MODEL_EPOCHS = {"en": 10, "de": 12}
# The learners' corrected sentences count so many times.
LEARNERS_WEIGHT = 2


def model_labelled(valenz: Path, treebank: Path, packages: Path) -> Path:
    """Plain German, cut into words as the treebank is, and annotated by the teacher."""
    text, words, labelled, grammar = (
        treebank.with_name(f"plain.{suffix}")
        for suffix in ("txt", "conllu", "labelled.conllu", "toml")
    )
    if not labelled.exists():
        text.write_text("\n\n".join(plain_text.prose(packages, "de")))
        if not text.stat().st_size:
            raise SystemExit(f"{packages} holds neither fortunes-de nor debian-handbook")
        subprocess.run([valenz, "induce", treebank, "-o", grammar], check=True)
        parse: list[str | Path] = [valenz, "parse", "-g", grammar, "-f", text, "--split"]
        with words.open("w") as output:
            subprocess.run([*parse, "--no-constraints", "--format=conllu"], stdout=output, check=True)
        teacher = Path(__file__).with_name("teacher.py")
        subprocess.run([sys.executable, teacher, treebank, words, labelled], check=True)
    return labelled


def train_language_model(args: argparse.Namespace, language: str, sentences: list[str]) -> None:
    lines = [*plain_text.prose(args.packages, language), *map(public.text, sentences)]
    if language == "de":
        lines += [right for _, _, right in public.learners(args.data)[0]] * LEARNERS_WEIGHT
    else:
        lines += plain_text.examples(args.packages)
    text, folder = args.work / f"{language}-text.txt", public.ROOT / "lexicons" / language
    text.write_text(plain_text.reformed("\n".join(lines)))
    train = [args.valenz, "train", "-g", folder / "grammar.toml", "--language-model", text]
    output: list[str | Path] = ["--credit", MODEL_CREDITS[language], "-o", folder / "usage.scores"]
    subprocess.run([*train, f"--epochs={MODEL_EPOCHS[language]}", *output], check=True)


def main() -> None:
    options = public.options(__doc__, ["en", "de"])
    options.add_argument("--packages", type=Path, default=Path("/"), help="where they are unpacked")
    options.add_argument("--work", type=Path, default=Path("target/training"))
    options.add_argument("--only-models", action="store_true", help="keep the scores of trees")
    args = options.parse_args()
    args.work.mkdir(parents=True, exist_ok=True)
    for language in args.languages:
        sentences, _ = public.split(args.data, language)
        train_language_model(args, language, sentences)
        if args.only_models:
            continue
        treebanks = [public.write(args.work / f"{language}-train.conllu", sentences)]
        if language == "de":
            labelled = model_labelled(args.valenz, treebanks[0], args.packages)
            treebanks = [*treebanks * TREEBANK_WEIGHT, labelled]
        folder = public.ROOT / "lexicons" / language
        train = [args.valenz, "train", "-g", folder / "grammar.toml", *treebanks]
        output = ["--credit", CREDITS[language], "-o", folder / f"{language}.scores"]
        subprocess.run([*train, f"--epochs={EPOCHS[language]}", *output], check=True)


if __name__ == "__main__":
    main()
