"""The search of a space: how it branches, and what it finds."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Literal, NoReturn, overload

from . import _native
from ._arguments import one_or_many
from ._expressions import Constraint, Elements, Expression, IntExpression, SetExpression, Term, Variable, term
from ._progress import Progress, Searching, Statistics
from ._stored import Stored

Pick = Literal[
    "in-order",
    "first-fail",
    "anti-first-fail",
    "smallest",
    "largest",
    "most-constrained",
    "max-regret",
    "dom-wdeg",
    "random",
]
Try = Literal["min", "max", "median", "lower-half", "upper-half", "not-min", "not-max", "random"]
Value = int | bool | frozenset[int]
# By a variable's key: its number in its space, and its name.
Register = dict[int, tuple[int, str]]


class Branching(Stored):
    """A strategy: `pick` says which of the variables comes next, and `value` what is tried first.

    The values of a set are its undecided elements. It includes the one that is tried, and excludes the
    one that "not-min" or "not-max" avoids.
    """

    __module__ = "valenz"

    def __init__(
        self, variables: Variable | Iterable[Variable], pick: Pick = "first-fail", value: Try = "min"
    ):
        self.variables: list[Variable] = one_or_many(variables, Expression)
        self.pick, self.value = pick, value

    def __repr__(self) -> str:
        return f"Branching({self.variables!r}, {self.pick!r}, {self.value!r})"


class Solution(Stored):
    """`found[x]` is the value of a variable or of any expression: an int, a bool or a frozenset.

    `found[xs]` is a list of values. In an optimisation, `objective` has the objective's value, and
    `optimal` says whether `Space.minimize` or `maximize` has proven it best. Solutions are equal if
    they give the same variables the same values.
    """

    __module__ = "valenz"

    optimal = False

    def __init__(
        self, register: Register, values: list[Value | None], objective: int | None, progress: Progress
    ) -> None:
        self._register, self._values, self.objective, self._progress = register, values, objective, progress

    @property
    def statistics(self) -> Statistics:
        """The work of the search until it gave this solution."""
        return Statistics(*self._progress[0])

    @overload
    def __getitem__(self, item: Constraint) -> bool: ...
    @overload
    def __getitem__(self, item: IntExpression) -> int: ...
    @overload
    def __getitem__(self, item: SetExpression) -> frozenset[int]: ...
    @overload
    def __getitem__(self, item: Iterable[IntExpression]) -> list[int]: ...
    @overload
    def __getitem__(self, item: Iterable[SetExpression]) -> list[frozenset[int]]: ...
    @overload
    def __getitem__(self, item: Iterable[Iterable[IntExpression]]) -> list[list[int]]: ...
    def __getitem__(self, item: object) -> object:
        if isinstance(item, Variable):
            return self._value(item)
        if isinstance(item, Expression):
            return self._evaluate(item)
        if not isinstance(item, Iterable) or isinstance(item, str):
            raise TypeError(f"a solution has values for variables and expressions, not for {item!r}")
        return [self[part] for part in item]

    # Python would otherwise iterate by asking for `found[0]`.
    __iter__ = None

    def _value(self, variable: Variable) -> Value:
        known = self._register.get(variable._key)
        if known is None or (value := self._values[known[0]]) is None:
            raise KeyError(f"the solution has no value for {variable!r}")
        return value

    def _evaluate(self, expression: Expression) -> Value | None:
        """Solves for the expression in a model of its own, with values in place of the variables."""

        def constant(variable: Variable) -> Term:
            value = self._value(variable)
            if isinstance(value, frozenset):
                return term(Elements(value), constant)
            return ("and" if value else "or",) if isinstance(value, bool) else value

        model = _native.Model()
        model.take(definition(expression, term(expression, constant)))
        found = model.search(PLAIN).next()
        if found is None:
            raise ValueError(f"`{expression!r}` has no value in this solution")
        return found[0][0]

    def _items(self) -> dict[int, Value | None]:
        return dict(zip(self._register, self._values, strict=True))

    def __eq__(self, other: object) -> bool:
        return self._items() == other._items() if isinstance(other, Solution) else NotImplemented

    def __hash__(self) -> int:
        return hash(tuple(self._values))

    def __repr__(self) -> str:
        pairs = zip(self._register.values(), self._values, strict=True)
        return f"<Solution {', '.join(f'{name}={_shown(it)}' for (_, name), it in pairs if it is not None)}>"


def _shown(value: Value) -> str:
    return repr(Elements(value) if isinstance(value, frozenset) else value)


def definition(expression: Expression, its_term: Term) -> Term:
    """The step that declares a variable for an expression."""
    kind = (
        "bool"
        if isinstance(expression, Constraint)
        else "set"
        if isinstance(expression, SetExpression)
        else "int"
    )
    return (f"define {kind}", its_term)


PLAIN: dict[str, object] = {
    "branchings": [],
    "objective": None,
    "project": False,
    "learn": False,
    "restarts": None,
    "seed": 0,
    "threads": 1,
    "limits": (None, None),
}


class Solutions(Searching, Iterator[Solution]):
    """An iterator that finds each solution when it is asked for. Later changes to the space leave it alone."""

    __module__ = "valenz"

    def __init__(self, register: Register, search: _native.Search) -> None:
        self._register, self._search = dict(register), search

    def __next__(self) -> Solution:
        found = self._search.next()
        if found is None:
            raise StopIteration
        return Solution(self._register, *found, self._progress())

    def count(self) -> int:
        """Runs the search to its end without building solutions, and returns the number of all it found."""
        self._search.count_rest()
        return self.statistics.solutions

    def _progress(self) -> Progress:
        return self._search.progress()

    def __repr__(self) -> str:
        return f"<Solutions: {self._state()}>"

    def __getstate__(self) -> NoReturn:
        raise TypeError("a search cannot be pickled; pickle its space, or a list of its solutions")
