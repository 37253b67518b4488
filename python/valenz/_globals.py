"""The global constraints, and the functions of many expressions. Indices count from 0."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sized
from typing import overload

from ._expressions import (
    Constraint,
    IntExpression,
    IntLike,
    SetExpression,
    SetLike,
    Truth,
    as_constraint,
    as_int,
    as_set,
    numbers,
)


def _ints(values: Iterable[object]) -> list[IntExpression | int]:
    return [as_int(value) for value in values]


def _sets(values: Iterable[object]) -> list[SetExpression]:
    return [as_set(value) for value in values]


def _check_lengths(what: str, *lists: Sized) -> None:
    if len(set(map(len, lists))) > 1:
        raise ValueError(f"{what} must have the same length")


def _extreme(name: str, values: tuple[IntLike | Iterable[IntLike], ...]) -> IntExpression:
    operands = _ints(values[0] if len(values) == 1 and isinstance(values[0], Iterable) else values)
    if not operands:
        raise ValueError(f"{name} needs at least one value")
    return IntExpression(name, operands)


def all_of(constraints: Iterable[Truth]) -> Constraint:
    """All of the constraints hold."""
    return Constraint("and", *map(as_constraint, constraints))


def any_of(constraints: Iterable[Truth]) -> Constraint:
    """At least one of the constraints holds."""
    return Constraint("or", *map(as_constraint, constraints))


def minimum(*values: IntLike | Iterable[IntLike]) -> IntExpression:
    """The least of its arguments, or of one iterable."""
    return _extreme("minimum", values)


def maximum(*values: IntLike | Iterable[IntLike]) -> IntExpression:
    """The greatest of its arguments, or of one iterable."""
    return _extreme("maximum", values)


def count(values: Iterable[IntLike], value: IntLike) -> IntExpression:
    """How many of the values equal `value`."""
    return IntExpression("count", _ints(values), as_int(value))


@overload
def select(options: Iterable[IntLike], index: IntLike) -> IntExpression: ...
@overload
def select(options: Iterable[SetLike], index: IntLike) -> SetExpression: ...
def select(options: Iterable[object], index: IntLike) -> IntExpression | SetExpression:
    """`options[index]`, for integers or for sets. An index outside the options gives no value."""
    options = list(options)
    if not options:
        raise ValueError("select needs at least one option")
    if isinstance(options[0], SetExpression | Iterable):
        return SetExpression("select", _sets(options), as_int(index))
    return IntExpression("select", _ints(options), as_int(index))


def select_union(options: Iterable[SetLike], indices: SetLike) -> SetExpression:
    """The union of `options[i]` for each `i` in `indices`."""
    return SetExpression("select_union", _sets(options), as_set(indices))


def union(sets: Iterable[SetLike]) -> SetExpression:
    """The union of all the sets."""
    return SetExpression("union", _sets(sets))


def all_different(values: Iterable[IntLike]) -> Constraint:
    """No two of the values are equal."""
    return Constraint("all_different", _ints(values))


def table(values: Iterable[IntLike], rows: Iterable[Iterable[int]]) -> Constraint:
    """The values are those of one of the rows."""
    columns, cells = _ints(values), [numbers(row) for row in rows]
    _check_lengths("the values and each row", columns, *cells)
    return Constraint("table", columns, cells)


def regular(
    values: Iterable[IntLike],
    moves: Mapping[tuple[Hashable, int], Hashable],
    start: Hashable,
    accepting: Iterable[Hashable],
) -> Constraint:
    """An automaton accepts the values. `moves[state, value]` is the next state; a missing move rejects."""
    states = {start: 0}

    def number(state: Hashable) -> int:
        return states.setdefault(state, len(states))

    rows = [numbers([number(state), value, number(target)]) for (state, value), target in moves.items()]
    return Constraint("regular", _ints(values), rows, [number(state) for state in accepting])


def inverse(f: Iterable[IntLike], g: Iterable[IntLike]) -> Constraint:
    """`f[i] == j` exactly if `g[j] == i`, and each value is an index of the other side."""
    return Constraint("inverse", _ints(f), _ints(g))


def circuit(successors: Iterable[IntLike]) -> Constraint:
    """Node `i` is followed by `successors[i]`, which makes one cycle through all. None follows itself."""
    return Constraint("circuit", _ints(successors))


def global_cardinality(values: Iterable[IntLike], counts: Mapping[int, IntLike]) -> Constraint:
    """Each key of `counts` occurs so often among the values. Other values are free."""
    return Constraint("global_cardinality", _ints(values), numbers(counts), _ints(counts.values()))


def lex_less(a: Iterable[IntLike], b: Iterable[IntLike]) -> Constraint:
    """`list(a) < list(b)`"""
    return Constraint("lex_less", _ints(a), _ints(b))


def lex_at_most(a: Iterable[IntLike], b: Iterable[IntLike]) -> Constraint:
    """`list(a) <= list(b)`"""
    return Constraint("lex_at_most", _ints(a), _ints(b))


def value_precede(earlier: int, later: int, values: Iterable[IntLike]) -> Constraint:
    """If `later` is among the values, then `earlier` comes before it."""
    return Constraint("value_precede", *numbers([earlier, later]), _ints(values))


def disjunctive(starts: Iterable[IntLike], durations: Iterable[IntLike]) -> Constraint:
    """No two tasks run at once. No duration is negative."""
    columns = _ints(starts), _ints(durations)
    _check_lengths("starts and durations", *columns)
    return Constraint("disjunctive", *columns)


def cumulative(
    starts: Iterable[IntLike], durations: Iterable[IntLike], demands: Iterable[IntLike], capacity: IntLike
) -> Constraint:
    """The tasks that run at any time demand `capacity` at most. No duration or demand is negative."""
    columns = _ints(starts), _ints(durations), _ints(demands)
    _check_lengths("starts, durations and demands", *columns)
    return Constraint("cumulative", *columns, as_int(capacity))


def all_disjoint(sets: Iterable[SetLike]) -> Constraint:
    """No element is in two of the sets."""
    return Constraint("all_disjoint", _sets(sets))


def partition(parts: Iterable[SetLike], whole: SetLike) -> Constraint:
    """The parts are disjoint, and together they are the whole. Some may be empty."""
    return Constraint("partition", _sets(parts), as_set(whole))


def at_most_one(sets: Iterable[SetLike]) -> Constraint:
    """Any two of the sets share one element at most."""
    return Constraint("at_most_one", _sets(sets))


def seq(sets: Iterable[SetLike]) -> Constraint:
    """Every element of a set is less than every element of all later sets."""
    return Constraint("seq", _sets(sets))


def channel(owners: Iterable[IntLike], sets: Iterable[SetLike]) -> Constraint:
    """`owners[i] == j` exactly if `i` is in `sets[j]`. So the sets partition the owners' indices."""
    return Constraint("channel", _ints(owners), _sets(sets))
