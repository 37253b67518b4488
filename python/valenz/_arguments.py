"""Checks on what users pass."""

from __future__ import annotations

import operator
from collections.abc import Iterable
from numbers import Real
from typing import TypedDict, TypeVar

T = TypeVar("T")

# No count gets this far, and every integer of the extension holds it.
_COUNTLESS = 2**63 - 1


class Limits(TypedDict, total=False):
    """When a search gives up."""

    time_limit: float | None
    node_limit: int | None


def at_least(least: int, name: str, number: int) -> int:
    try:
        number = operator.index(number)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {number!r}") from None
    if number < least:
        raise ValueError(f"{name} must be at least {least}, not {number}")
    return min(number, _COUNTLESS)


def none_or_at_least(least: int, name: str, number: int | None) -> int | None:
    return None if number is None else at_least(least, name, number)


def allowance(limits: Limits) -> tuple[float | None, int | None]:
    seconds = limits.get("time_limit")
    if not isinstance(seconds, Real | None):
        raise TypeError(f"time_limit must be a number of seconds, not {seconds!r}")
    if seconds is not None and not seconds >= 0:
        raise ValueError(f"time_limit must be at least 0, not {seconds}")
    return seconds, none_or_at_least(0, "node_limit", limits.get("node_limit"))


def check_keywords(given: Iterable[str], known: Iterable[str]) -> None:
    for name in set(given).difference(known):
        raise TypeError(f"unexpected keyword argument {name!r}; the options are {', '.join(known)}")


def one_or_many(given: T | Iterable[T], one: type | tuple[type, ...]) -> list[T]:
    return [given] if isinstance(given, one) else list(given)  # type: ignore[list-item, arg-type]
