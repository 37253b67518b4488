"""The public data that the benchmarks read. It is not part of the project."""

import gzip
import os
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
DATA = Path(os.environ.get("VALENZ_DATA", ROOT.parent / "shared" / "data"))


def read(path: Path) -> str:
    if not path.is_file():
        raise SystemExit(f"{path} is missing. docs/benchmarks.md says where it comes from.")
    contents = path.read_bytes()
    return (gzip.decompress(contents) if path.suffix == ".gz" else contents).decode()


def treebank(path: Path) -> list[str]:
    """Its sentences, each as CoNLL-U without the empty line."""
    return read(path).strip().split("\n\n")
