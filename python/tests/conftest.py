import os
import subprocess
from pathlib import Path

import pytest

import valenz

ROOT = Path(__file__).resolve().parents[2]
FORMATS = ROOT / "tests" / "formats"
# It has more readings than any machine could count.
ENDLESS = "John saw the man" + " with the telescope" * 40

TOY = """format = 1
include = ["rules/roles.toml", "words.tsv"]
categories = ["n", "v"]
root = "cat(w) = v"
"""


@pytest.fixture(scope="session")
def de():
    return valenz.Grammar("de")


@pytest.fixture(scope="session")
def en():
    return valenz.Grammar("en")


@pytest.fixture(scope="session")
def paper():
    return valenz.Grammar("papers/english")


@pytest.fixture
def toy(tmp_path):
    """The main file of a grammar that reaches its table of words by two paths."""
    folder = tmp_path / "toy"
    (folder / "rules").mkdir(parents=True)
    (folder / "toy.toml").write_text(TOY)
    (folder / "rules/roles.toml").write_text('include = ["../more.toml"]\n')
    (folder / "more.toml").write_text('include = ["rules/../last.toml", "last.toml"]\n')
    (folder / "last.toml").write_text('complements = { subject = "cat(d) = n and d < h" }\n')
    (folder / "words.tsv").write_text("form\tclass\ndogs\tn\nbark\tv +subject\n")
    return folder / "toy.toml"


@pytest.fixture(scope="session")
def command_line():
    """Runs the binary that VALENZ names, or else that of `cargo build`, and returns its output."""
    binary = os.environ.get("VALENZ", ROOT / "target/debug/valenz")

    def run(arguments, lines=()):
        command, text = [binary, *arguments], "\n".join(lines)
        done = subprocess.run(command, input=text, capture_output=True, encoding="utf-8", check=False)
        assert done.returncode in (0, 1, 3), done.stderr
        return done.stdout

    return run


def suite(language, step):
    """Some sentences of a built-in grammar's own suite, good and bad."""
    rows = (ROOT / "lexicons" / language / "sentences.tsv").read_text(encoding="utf-8").splitlines()
    return [row.split("\t")[2] for row in rows[1::step] if row.count("\t") > 1]
