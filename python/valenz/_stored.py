"""Pickling. Every pickle says which format it has."""

from __future__ import annotations

from functools import cached_property
from typing import Any

from ._errors import Error

FORMAT = 1

State = dict[str, Any]


def check_format(state: State) -> None:
    if state.get("format") != FORMAT:
        raise Error(f"this version of valenz reads saved data of format {FORMAT}, not {state.get('format')}")


class Stored:
    """Pickles as its attributes, after working out the lazy ones, which `_source` provides."""

    def __getstate__(self) -> State:
        classes = type(self).__mro__
        lazy = [name for one in classes for name, it in vars(one).items() if isinstance(it, cached_property)]
        fields = {
            name: getattr(self, name) for name in [*vars(self), *lazy] if not name.startswith("_source")
        }
        return {"format": FORMAT, "fields": fields}

    def __setstate__(self, state: State) -> None:
        check_format(state)
        vars(self).update(state["fields"])
