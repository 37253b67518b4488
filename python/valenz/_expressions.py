"""Variables, and what Python's operators make of them: trees that a space hands to the solver."""

from __future__ import annotations

import operator
import uuid
from collections.abc import Callable, Iterable, Mapping
from collections.abc import Set as AbstractSet
from typing import TYPE_CHECKING, Any, NoReturn, SupportsIndex, Union

from ._stored import State, Stored

IntLike = Union["IntExpression", SupportsIndex]
SetLike = Union["SetExpression", AbstractSet[int], range]
Truth = Union["Constraint", bool]
# A number, a list of terms, or a tuple of an operator and terms.
Term = Any

_INFIX = {"+", "*", "//", "%", "**", "==", "!=", "<", "<=", ">", ">=", "|", "&", "-", "^"}
_SIGNS = {"and": "&", "or": "|", "xor": "^", "equal": "==", "differ": "!=", "subset": "<="}
_PREFIX = {"negative": "-", "not": "~"}
_METHODS = {"size", "min", "max", "weight", "is_in", "convex", "precedes"}
_ASSOCIATIVE = {"+", "|", "&", "^", "and", "or", "xor"}
# The extension walks a term by recursion.
_DEEPEST = 200

_NO_TRUTH = """{} has no truth value before the search.
  Instead of `if x == y`, write `space.post(x == y)` or `(x == y).implies(...)`, or test `found[x] == found[y]`.
  Instead of `0 < x < 5`, write `(0 < x) & (x < 5)`; `and`, `or` and `not` are `&`, `|` and `~`.
  Instead of `x in values`, write `x.is_in(values)`.
  Instead of `all`, `any`, `min` and `max`, call `valenz.all_of`, `any_of`, `minimum` and `maximum`."""
_BRACKETS = (
    "`&`, `|` and `^` join constraints, and bind more tightly than comparisons: write `(x < 3) & (y > 2)`"
)


class Expression(Stored):
    """An operator and its operands."""

    # A number of NumPy's on the left then leaves the operation to this class.
    __array_ufunc__ = None

    def __init__(self, name: str, *operands: object) -> None:
        self._operator, self._operands = name, operands

    def _flat(self) -> list[object]:
        """The operands. A long chain such as a `sum` is one operation, and needs no recursion."""
        if self._operator not in _ASSOCIATIVE:
            return list(self._operands)
        flat: list[object] = []
        waiting: list[object] = [self]
        while waiting:
            item = waiting.pop()
            if isinstance(item, Expression) and item._operator == self._operator:
                waiting.extend(reversed(item._operands))
            else:
                flat.append(item)
        return flat

    def __bool__(self) -> NoReturn:
        shown = repr(self)
        raise TypeError(_NO_TRUTH.format(f"`{shown}`" if len(shown) < 80 else "An expression"))

    def __hash__(self) -> int:
        return object.__hash__(self)

    def __repr__(self) -> str:
        name, operands = self._operator, self._flat()
        if name in ("and", "or") and not operands:
            return repr(name == "and")
        if name in _PREFIX:
            return _PREFIX[name] + _bracketed(operands[0])
        if name in _METHODS:
            return f"{_bracketed(operands[0])}.{name}({', '.join(map(repr, operands[1:]))})"
        if name not in _INFIX and name not in _SIGNS:
            return f"{name}({', '.join(map(repr, operands))})"
        is_comparison = isinstance(self, Constraint) and name not in _ASSOCIATIVE
        parts = (
            repr(it) if is_comparison and not isinstance(it, Constraint) else _bracketed(it)
            for it in operands
        )
        return f" {_SIGNS.get(name, name)} ".join(parts).replace(" + -", " - ")

    def __getstate__(self) -> State:
        state = super().__getstate__()
        state["fields"]["_operands"] = tuple(self._flat())
        return state


def _bracketed(operand: object) -> str:
    is_infix = isinstance(operand, Expression) and (
        operand._operator in _INFIX or operand._operator in _SIGNS
    )
    return f"({operand!r})" if is_infix else repr(operand)


def term(item: object, variable: Callable[[Variable], Term], depth: int = 0) -> Term:
    """An expression as plain data, in which `variable` says what stands for each variable."""
    if isinstance(item, Variable):
        return variable(item)
    if depth > _DEEPEST:
        raise RecursionError("the expression is nested too deeply; name its parts with Space.define")
    if isinstance(item, Expression):
        return (item._operator, *[term(operand, variable, depth + 1) for operand in item._flat()])
    return [term(part, variable, depth) for part in item] if isinstance(item, list) else item


class IntExpression(Expression):
    """An integer that depends on variables.

    It has `+ - * // % **`, `abs` and the comparisons, which mean what they do for `int`. A comparison
    is false where one of its operands has no value, as after a division by 0.
    """

    __module__ = "valenz"
    __hash__ = Expression.__hash__

    def is_in(self, values: SetExpression | Iterable[int]) -> Constraint:
        """It is one of the values, or an element of a set."""
        return Constraint("is_in", self, as_set(values))

    def __add__(self, other: IntLike) -> IntExpression:
        return IntExpression("+", self, as_int(other))

    def __radd__(self, other: IntLike) -> IntExpression:
        number = as_int(other)
        return self if isinstance(number, int) and number == 0 else IntExpression("+", number, self)

    def __sub__(self, other: IntLike) -> IntExpression:
        return self + -as_int(other)

    def __rsub__(self, other: IntLike) -> IntExpression:
        return IntExpression("+", as_int(other), -self)

    def __neg__(self) -> IntExpression:
        return IntExpression("negative", self)

    def __pos__(self) -> IntExpression:
        return self

    def __abs__(self) -> IntExpression:
        return IntExpression("abs", self)

    def __mul__(self, other: IntLike) -> IntExpression:
        return IntExpression("*", self, as_int(other))

    def __rmul__(self, other: IntLike) -> IntExpression:
        return IntExpression("*", as_int(other), self)

    def __floordiv__(self, other: IntLike) -> IntExpression:
        return IntExpression("//", self, as_int(other))

    def __rfloordiv__(self, other: IntLike) -> IntExpression:
        return IntExpression("//", as_int(other), self)

    def __mod__(self, other: IntLike) -> IntExpression:
        return IntExpression("%", self, as_int(other))

    def __rmod__(self, other: IntLike) -> IntExpression:
        return IntExpression("%", as_int(other), self)

    def __pow__(self, other: IntLike) -> IntExpression:
        return IntExpression("**", self, as_int(other))

    def __rpow__(self, other: IntLike) -> IntExpression:
        return IntExpression("**", as_int(other), self)

    def __eq__(self, other: IntLike) -> Constraint:  # type: ignore[override]
        return Constraint("==", self, as_int(other))

    def __ne__(self, other: IntLike) -> Constraint:  # type: ignore[override]
        return Constraint("!=", self, as_int(other))

    def __lt__(self, other: IntLike) -> Constraint:
        return Constraint("<", self, as_int(other))

    def __le__(self, other: IntLike) -> Constraint:
        return Constraint("<=", self, as_int(other))

    def __gt__(self, other: IntLike) -> Constraint:
        return Constraint(">", self, as_int(other))

    def __ge__(self, other: IntLike) -> Constraint:
        return Constraint(">=", self, as_int(other))

    # A type checker finds these mistakes by itself.
    if not TYPE_CHECKING:

        def __and__(self, other):
            raise TypeError(_BRACKETS)

        __rand__ = __or__ = __ror__ = __xor__ = __rxor__ = __and__

        def __truediv__(self, other):
            raise TypeError("the solver has only integers: write `//`, or multiply both sides")

        __rtruediv__ = __truediv__

        def __index__(self):
            raise TypeError(
                f"`{self!r}` is no number before the search. Instead of `options[x]`, write "
                "`valenz.select(options, x)`. Its value in a solution is `found[x]`."
            )


class Constraint(IntExpression):
    """Something that is true or false of variables. `Space.post` makes it hold.

    `&`, `|`, `^` and `~` combine constraints, and `==` says that two are equivalent. In arithmetic a
    constraint counts as 1 or 0, so `sum(x == 3 for x in xs)` counts threes.
    """

    __module__ = "valenz"

    def implies(self, other: Truth) -> Constraint:
        """If this holds, so does the other."""
        return ~self | other

    def __and__(self, other: Truth) -> Constraint:
        return Constraint("and", self, _joined(other))

    def __or__(self, other: Truth) -> Constraint:
        return Constraint("or", self, _joined(other))

    def __xor__(self, other: Truth) -> Constraint:
        return Constraint("xor", self, _joined(other))

    __rand__, __ror__, __rxor__ = __and__, __or__, __xor__

    def __invert__(self) -> Constraint:
        return Constraint("not", self)


class SetExpression(Expression):
    """A finite set of integers that depends on variables.

    It has `| & - ^` and the comparisons, which mean what they do for `set`. The other operand may be a
    `set`, a `frozenset` or a `range`.
    """

    __module__ = "valenz"
    __hash__ = Expression.__hash__

    def size(self) -> IntExpression:
        """The number of its elements."""
        return IntExpression("size", self)

    def contains(self, element: IntLike) -> Constraint:
        """The number is one of its elements."""
        return Constraint("is_in", as_int(element), self)

    def isdisjoint(self, other: SetLike) -> Constraint:
        """The two sets share no element."""
        return Constraint("all_disjoint", [self, as_set(other)])

    def min(self) -> IntExpression:
        """Its least element. The empty set has none."""
        return IntExpression("min", self)

    def max(self) -> IntExpression:
        """Its greatest element. The empty set has none."""
        return IntExpression("max", self)

    def weight(self, weights: Mapping[int, int]) -> IntExpression:
        """The sum of its elements' weights. An element that is not listed weighs nothing."""
        return IntExpression("weight", self, [numbers(pair) for pair in weights.items()])

    def convex(self) -> Constraint:
        """It has no hole."""
        return Constraint("convex", self)

    def precedes(self, other: SetLike) -> Constraint:
        """`sorted(self) < sorted(other)`, a total order with which to break symmetries."""
        return Constraint("precedes", self, as_set(other))

    def __or__(self, other: SetLike) -> SetExpression:
        return SetExpression("|", self, as_set(other))

    def __and__(self, other: SetLike) -> SetExpression:
        return SetExpression("&", self, as_set(other))

    def __xor__(self, other: SetLike) -> SetExpression:
        return SetExpression("^", self, as_set(other))

    __ror__, __rand__, __rxor__ = __or__, __and__, __xor__

    def __sub__(self, other: SetLike) -> SetExpression:
        return SetExpression("-", self, as_set(other))

    def __rsub__(self, other: SetLike) -> SetExpression:
        return as_set(other) - self

    def __eq__(self, other: SetLike) -> Constraint:  # type: ignore[override]
        return Constraint("equal", self, as_set(other))

    def __ne__(self, other: SetLike) -> Constraint:  # type: ignore[override]
        return Constraint("differ", self, as_set(other))

    def __le__(self, other: SetLike) -> Constraint:
        return Constraint("subset", self, as_set(other))

    def __ge__(self, other: SetLike) -> Constraint:
        return Constraint("subset", as_set(other), self)

    def __lt__(self, other: SetLike) -> Constraint:
        return (self <= other) & (self != other)

    def __gt__(self, other: SetLike) -> Constraint:
        return (self >= other) & (self != other)

    if not TYPE_CHECKING:

        def __contains__(self, element):
            raise TypeError("`in` cannot make a constraint: write `a.contains(x)`, or test `x in found[a]`")

        def __len__(self):
            raise TypeError("`len` cannot make an expression: write `a.size()`, or take `len(found[a])`")


class Elements(SetExpression):
    """A constant set, as inclusive ranges."""

    def __init__(self, values: Iterable[SupportsIndex]) -> None:
        if isinstance(values, range) and values.step == 1:
            self.ranges = [[values.start, values.stop - 1]] if values else []
        else:
            self.ranges = [[value, value] for value in sorted(set(numbers(values)))]
        super().__init__("elements", self.ranges)

    def __repr__(self) -> str:
        match self.ranges:
            case []:
                return "set()"
            case [[low, high]] if low < high:
                return repr(range(low, high + 1))
        return f"{{{', '.join(str(low) for low, _ in self.ranges)}}}"


class Variable(Expression):
    """It belongs to the space that made it, and to the copies and solutions of that, even pickled ones."""

    def __init__(self, name: str) -> None:
        super().__init__("variable")
        self.name, self._key = name, uuid.uuid4().int

    def __repr__(self) -> str:
        return self.name


class IntVar(Variable, IntExpression):
    """An integer variable, from `Space.int`."""

    __module__ = "valenz"


class BoolVar(Variable, Constraint):
    """A Boolean variable, from `Space.bool` or `Space.reify`."""

    __module__ = "valenz"


class SetVar(Variable, SetExpression):
    """A variable whose value is a set of integers, from `Space.set`."""

    __module__ = "valenz"


def numbers(values: Iterable[SupportsIndex]) -> list[int]:
    return [int(operator.index(value)) for value in values]


def as_int(value: object) -> IntExpression | int:
    if isinstance(value, IntExpression):
        return value
    if not hasattr(value, "__index__"):
        raise TypeError(f"expected an integer or an integer expression, not {value!r}")
    return int(operator.index(value))


def as_set(value: object) -> SetExpression:
    if isinstance(value, SetExpression):
        return value
    if not isinstance(value, Iterable) or isinstance(value, str | Mapping):
        hint = "; the empty set is `set()`" if isinstance(value, dict) and not value else ""
        raise TypeError(f"expected a set of integers or a set expression, not {value!r}{hint}")
    return Elements(value)


def as_constraint(value: object) -> Constraint:
    if isinstance(value, bool):
        return Constraint("and" if value else "or")
    if not isinstance(value, Constraint):
        raise TypeError(f"expected a constraint such as `x < 3`, not {value!r}")
    return value


def _joined(value: object) -> Constraint:
    if not isinstance(value, bool | Constraint):
        raise TypeError(_BRACKETS)
    return as_constraint(value)
