"""Variables and the constraints on them."""

from __future__ import annotations

import operator
from collections import deque
from collections.abc import Iterable
from typing import TYPE_CHECKING, Literal, TypeVar, overload

from . import _native
from ._arguments import Limits, allowance, at_least, check_keywords, none_or_at_least, one_or_many
from ._errors import CutShort
from ._expressions import (
    BoolVar,
    Constraint,
    Elements,
    Expression,
    IntExpression,
    IntLike,
    IntVar,
    SetExpression,
    SetVar,
    Term,
    Truth,
    Variable,
    as_constraint,
    as_int,
    term,
)
from ._progress import SearchTree
from ._search import PLAIN, Branching, Register, Solution, Solutions, definition
from ._stored import FORMAT, State, check_format

if TYPE_CHECKING:
    from typing_extensions import Unpack

V = TypeVar("V", bound=Variable)
# Within `Space`, `int` and `bool` are methods.
Int = int
Bool = bool

_LETTERS: dict[type, str] = {IntVar: "x", BoolVar: "b", SetVar: "s"}
_SHOWN = 40


class Options(Limits, total=False):
    """What every search may have."""

    branch: Branching | Iterable[Branching]
    project: bool
    learn: bool
    restarts: int | None
    seed: int
    threads: int


class Space:
    """Integer, Boolean and set variables, and the constraints that are posted on them.

    A search works on a copy, so a space can be searched, constrained further, and searched again.
    `print` shows its domains. The methods that search share these options:

    branch
        A `Branching`, or several that take over from one another. Whatever stays open is enumerated in
        the order of its creation, least value first.
    project
        Solutions count as one if they agree on the variables of `branch`, and have values only for those.
    learn
        Learns a nogood from each failure. This is the default of `solve`, `minimize` and `maximize`.
    restarts
        Starts afresh after so many failures, and then by Luby's sequence.
    seed
        Fixes random choices.
    threads
        More threads find the same solutions and the same optimum, in an order that varies.
    time_limit, node_limit
        Seconds from the call, and nodes of the search.
    """

    __module__ = "valenz"

    def __init__(self) -> None:
        self._model = _native.Model()
        self._steps: list[Term] = []
        self._register: Register = {}

    def int(self, low: Int | Iterable[Int], high: Int | None = None, *, name: str | None = None) -> IntVar:
        """An integer from `low` to `high`, both included, or else one of the values of an iterable."""
        return self._declare(IntVar, name, ("int", _domain(low, high)))

    def ints(
        self, count: Int, low: Int | Iterable[Int], high: Int | None = None, *, name: str | None = None
    ) -> list[IntVar]:
        """So many integers with the same domain."""
        step = ("int", _domain(low, high))
        return [self._declare(IntVar, one, step) for one in _names(count, name)]

    def bool(self, *, name: str | None = None) -> BoolVar:
        """A Boolean."""
        return self._declare(BoolVar, name, ("bool",))

    def bools(self, count: Int, *, name: str | None = None) -> list[BoolVar]:
        """So many Booleans."""
        return [self.bool(name=one) for one in _names(count, name)]

    def set(
        self, universe: Iterable[Int], *, required: Iterable[Int] = (), name: str | None = None
    ) -> SetVar:
        """A subset of `universe` that includes `required`."""
        return self._declare(SetVar, name, _set(universe, required))

    def sets(
        self, count: Int, universe: Iterable[Int], *, required: Iterable[Int] = (), name: str | None = None
    ) -> list[SetVar]:
        """So many sets with the same bounds."""
        step = _set(universe, required)
        return [self._declare(SetVar, one, step) for one in _names(count, name)]

    def post(self, *constraints: Truth | Iterable[Truth]) -> None:
        """Makes constraints hold. An argument may also be an iterable of them."""
        parts = (part for it in constraints for part in (it if isinstance(it, Iterable) else [it]))
        self._take(("post", self._term(Constraint("and", *map(as_constraint, parts)))))

    def reify(self, constraint: Truth, *, name: str | None = None) -> BoolVar:
        """A Boolean that is true exactly when the constraint holds."""
        return self.define(as_constraint(constraint), name=name)

    @overload
    def define(self, expression: Constraint, *, name: str | None = None) -> BoolVar: ...  # type: ignore[overload-overlap]
    @overload
    def define(self, expression: IntExpression, *, name: str | None = None) -> IntVar: ...
    @overload
    def define(self, expression: SetExpression, *, name: str | None = None) -> SetVar: ...
    def define(self, expression: Expression, *, name: str | None = None) -> Variable:
        """A variable that equals an expression, to branch on it or to share it among constraints."""
        for kind, made in [(Constraint, BoolVar), (IntExpression, IntVar), (SetExpression, SetVar)]:
            if isinstance(expression, kind):
                return self._declare(made, name, definition(expression, self._term(expression)))
        raise TypeError(f"expected an expression with variables, not {expression!r}")

    def propagate(self) -> Literal["failed", "solved", "open"]:
        """Narrows the domains as far as that goes without search, and says what has come of it."""
        return self._model.propagate()

    def domain(self, variable: IntVar | BoolVar) -> range | list[Int]:
        """The values that `propagate` has left, ascending: a range if they have no hole."""
        if not isinstance(variable, IntVar | BoolVar):
            raise TypeError(f"expected an integer or Boolean variable, not {variable!r}; a set has `bounds`")
        ranges = self._model.domain(self._number(variable))[1]
        return range(ranges[0][0], ranges[0][1] + 1) if len(ranges) == 1 else _members(ranges)

    def bounds(self, variable: SetVar) -> tuple[frozenset[Int], frozenset[Int]]:
        """The elements that a set must have and those that it may have, as `propagate` has left them."""
        if not isinstance(variable, SetVar):
            raise TypeError(f"expected a set variable, not {variable!r}; an integer has a `domain`")
        lower, upper = self._model.domain(self._number(variable))
        return frozenset(_members(lower)), frozenset(_members(upper))

    def solutions(
        self, *, minimize: IntLike | None = None, maximize: IntLike | None = None, **options: Unpack[Options]
    ) -> Solutions:
        """The solutions, found lazily, each once. With an objective, each is better than the one before."""
        return Solutions(self._register, self._model.search(self._plan(minimize, maximize, options)))

    def solve(self, **options: Unpack[Options]) -> Solution | None:
        """One solution, or None if there is none. It raises `CutShort` if a limit leaves that open."""
        search = self.solutions(**_learning(options))
        return _answer(search, next(search, None))

    def minimize(self, objective: IntLike, **options: Unpack[Options]) -> Solution | None:
        """The solution with the least objective, or None if there is none.

        After a limit it is the best so far, and not `optimal`. If none was found by then, this raises
        `CutShort`.
        """
        return _best(self.solutions(minimize=as_int(objective), **_learning(options)))

    def maximize(self, objective: IntLike, **options: Unpack[Options]) -> Solution | None:
        """Like `minimize`, for the greatest objective."""
        return _best(self.solutions(maximize=as_int(objective), **_learning(options)))

    def search_tree(
        self, *, minimize: IntLike | None = None, maximize: IntLike | None = None, **options: Unpack[Options]
    ) -> SearchTree:
        """The search of `solutions`, on one thread and without learning, with the domains at each node."""
        names = [name for _, name in self._register.values()]
        return SearchTree(*self._model.explore(self._plan(minimize, maximize, options), names))

    def copy(self) -> Space:
        """A space that goes its own way from here. The variables so far belong to both."""
        copy = Space()
        copy._model, copy._steps, copy._register = self._model.copy(), list(self._steps), dict(self._register)
        return copy

    __copy__ = copy

    def _number(self, variable: Variable) -> Int:
        if not isinstance(variable, Variable):
            raise TypeError(f"expected a variable, not {variable!r}; Space.define makes one of an expression")
        if variable._key not in self._register:
            raise ValueError(f"the variable {variable!r} belongs to another space")
        return self._register[variable._key][0]

    def _term(self, expression: object) -> Term:
        return term(expression, lambda variable: ("variable", self._number(variable)))

    def _declare(self, kind: type[V], name: str | None, step: Term) -> V:
        number = len(self._register)
        variable = kind(f"{_LETTERS[kind]}{number}" if name is None else str(name))
        self._take(step)
        self._register[variable._key] = (number, variable.name)
        return variable

    def _take(self, step: Term) -> None:
        try:
            self._model.take(step)
        except (OverflowError, ValueError):
            self._replay()
            raise
        self._steps.append(step)

    def _replay(self) -> None:
        self._model = _native.Model()
        for step in self._steps:
            self._model.take(step)

    def _plan(
        self, minimize: IntLike | None, maximize: IntLike | None, options: Options
    ) -> dict[str, object]:
        check_keywords(options, Options.__annotations__)
        branchings: list[Branching] = one_or_many(options.get("branch", ()), (Branching, Expression))
        if not all(isinstance(one, Branching) for one in branchings):
            raise TypeError("branch takes a Branching, or several: write `branch=valenz.Branching(xs)`")
        goals = [
            (self._term(as_int(x)), less)
            for x, less in [(minimize, True), (maximize, False)]
            if x is not None
        ]
        if len(goals) > 1:
            raise ValueError("a search has one objective: minimize or maximize")
        if options.get("project") and (goals or not branchings):
            raise ValueError("project needs branch, and does not go with an objective")
        return PLAIN | {
            "branchings": [
                (list(map(self._number, one.variables)), one.pick, one.value) for one in branchings
            ],
            "objective": goals[0] if goals else None,
            "project": Bool(options.get("project")),
            "learn": Bool(options.get("learn")),
            "restarts": none_or_at_least(1, "restarts", options.get("restarts")),
            "seed": at_least(0, "seed", options.get("seed", 0)),
            "threads": at_least(1, "threads", options.get("threads", 1)),
            "limits": allowance(options),
        }

    def __repr__(self) -> str:
        return f"<Space with {len(self._register)} variable{'s' * (len(self._register) != 1)}>"

    def __str__(self) -> str:
        shown = list(self._register.values())[:_SHOWN]
        lines = [f"{name}: {self._model.describe(number)}" for number, name in shown]
        return "\n".join(
            lines + [f"and {len(self._register) - _SHOWN} more"] * (len(self._register) > _SHOWN)
        )

    def __getstate__(self) -> State:
        return {"format": FORMAT, "steps": self._steps, "register": self._register}

    def __setstate__(self, state: State) -> None:
        check_format(state)
        self._steps, self._register = state["steps"], state["register"]
        self._replay()


def _domain(low: int | Iterable[int], high: int | None) -> list[list[int]]:
    if isinstance(low, Iterable) != (high is None):
        raise TypeError("a domain is two bounds or one iterable: write `int(1, 6)` or `int([1, 3, 5])`")
    return Elements(low if isinstance(low, Iterable) else range(low, operator.index(high) + 1)).ranges  # type: ignore[arg-type]


def _set(universe: Iterable[int], required: Iterable[int]) -> Term:
    return ("set", Elements(required).ranges, Elements(universe).ranges)


def _names(count: int, name: str | None) -> list[str | None]:
    return [None if name is None else f"{name}[{index}]" for index in range(at_least(0, "count", count))]


def _members(ranges: list[tuple[int, int]]) -> list[int]:
    return [value for low, high in ranges for value in range(low, high + 1)]


def _learning(options: Options) -> Options:
    return {"learn": True, **options}


def _answer(search: Solutions, found: Solution | None) -> Solution | None:
    if found is None and not search.complete:
        raise CutShort(f"no solution was found within the {search.stopped}")
    return found


def _best(search: Solutions) -> Solution | None:
    last = deque(search, maxlen=1)
    for best in last:
        best.optimal, best._progress = search.complete, search._progress()
    return _answer(search, last[0] if last else None)
