"""Gives Gecode 6.2 its own global constraints under MiniZinc 2.6.

Debian pairs the two, but Gecode's library overrides `NAME.mzn` where MiniZinc now calls `fzn_NAME`.
So `globals.mzn` fails, and most other includes would get Gecode a decomposition.
"""

import json
import re
import shutil
from pathlib import Path

SHARE = Path("/usr/share/minizinc")
KEPT = ["gecode.mzn", "redefinitions.mzn", "redefinitions-2.0.mzn"]


def predicates(text: str) -> set[str]:
    return set(re.findall(r"predicate\s+(\w+)", text))


def install(folder: Path) -> Path:
    """Writes the library under the present names, and returns its solver configuration."""
    library = folder / "gecode-mznlib"
    library.mkdir()
    for file in (SHARE / "gecode").glob("*.mzn"):
        text, stem = file.read_text(), file.stem
        if stem == "count":
            text, stem = re.sub(r"\bcount(?=\(|_reif|_imp)", "count_eq", text), "count_eq"
        standard = SHARE / "std" / f"fzn_{stem}.mzn"
        if file.name in KEPT:
            shutil.copy(file, library)
        elif standard.exists():
            names = "|".join(name.removeprefix("fzn_") for name in predicates(standard.read_text()))
            text = re.sub(rf"\b(?:{names})(?:_reif|_imp)?\s*\(", r"fzn_\g<0>", text)
            includes = re.findall(r"^include .*\n", standard.read_text(), re.MULTILINE)
            (library / standard.name).write_text("".join(includes) + text)
            if f"fzn_{stem}_reif" in predicates(text):
                (library / f"fzn_{stem}_reif.mzn").write_text("")
    configuration = folder / "gecode.msc"
    solver = {"id": "peer", "name": "peer", "version": "6.2", "mznlib": str(library)}
    configuration.write_text(json.dumps({**solver, "executable": shutil.which("fzn-gecode")}))
    return configuration


def with_own_names(flatzinc: str) -> str:
    """Takes the present names back to those that `fzn-gecode` knows."""
    return re.sub(r"(?m)^constraint fzn_(?:(count)_eq)?", r"constraint \1", flatzinc)
