"""The public data that the benchmarks read. It is not part of the project."""

import argparse
import gzip
import os
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
DATA = Path(os.environ.get("VALENZ_DATA", ROOT.parent / "shared" / "data"))
GSD_SENTENCES = 799


def options(description: str | None, languages: list[str]) -> argparse.ArgumentParser:
    """What every script takes that runs valenz on the treebanks."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("languages", nargs="*", default=languages)
    parser.add_argument("--valenz", type=Path, default=Path("target/release/valenz"))
    parser.add_argument("--data", type=Path, default=DATA / "ud")
    return parser


def read(path: Path) -> str:
    if not path.is_file():
        raise SystemExit(f"{path} is missing. docs/benchmarks.md says where it comes from.")
    contents = path.read_bytes()
    return (gzip.decompress(contents) if path.suffix == ".gz" else contents).decode()


def treebank(path: Path) -> list[str]:
    """Its sentences, each as CoNLL-U without the empty line."""
    return read(path).strip().split("\n\n")


def text(sentence: str) -> str:
    return sentence.partition("# text = ")[2].partition("\n")[0]


def split(folder: Path, language: str) -> tuple[list[str], list[str]]:
    """The sentences to train on, and those to test on: no score or cost is fitted to them.

    German holds out every fourth sentence of its GSD part. English holds out en-dev, of which
    every fourth sentence is for tuning.
    """
    train = treebank(folder / f"{language}-train.conllu.gz")
    if language == "en":
        return train, [s for k, s in enumerate(treebank(folder / "en-dev.conllu.gz")) if k % 4]
    held = range(3, GSD_SENTENCES, 4)
    return [s for k, s in enumerate(train) if k not in held], [train[k] for k in held]


def table(path: Path) -> list[list[str]]:
    """The rows of a file with tabs, without comments and the header."""
    return [line.split("\t") for line in read(path).splitlines() if not line.startswith("#")][1:]


def learners(folder: Path) -> tuple[list[list[str]], list[list[str]]]:
    """The odd rows of the learners' German, to train and tune on, and the even ones, to test on."""
    rows = table(folder.parent / "errors" / "de-learners.tsv")
    return rows[::2], rows[1::2]


def write(path: Path, sentences: list[str]) -> Path:
    path.write_text("".join(f"{sentence}\n\n" for sentence in sentences))
    return path
