"""A finite-set constraint solver, with dependency parsers for German and English.

A `Grammar` parses sentences, and a `Space` solves constraints:

>>> import valenz
>>> valenz.Grammar("de").best("Den Mann liebt die Frau.").roles
['det', 'np_acc', 'root', 'det', 'subject']
>>> space = valenz.Space()
>>> x = space.int(1, 9)
>>> space.post(x * x == 49)
>>> [found[x] for found in space.solutions()]
[7]

With spaCy installed, `nlp.add_pipe("valenz")` adds the parser to a pipeline.
"""

from . import _native
from ._analysis import Analysis, Readings
from ._errors import CutShort, Error, NoReading, UnknownWord
from ._explanation import Edit, Explanation
from ._expressions import BoolVar, Constraint, IntExpression, IntVar, SetExpression, SetVar
from ._globals import (
    all_different,
    all_disjoint,
    all_of,
    any_of,
    at_most_one,
    channel,
    circuit,
    count,
    cumulative,
    disjunctive,
    global_cardinality,
    inverse,
    lex_at_most,
    lex_less,
    maximum,
    minimum,
    partition,
    regular,
    select,
    select_union,
    seq,
    table,
    union,
    value_precede,
)
from ._grammar import Grammar
from ._progress import SearchTree, Statistics
from ._reading import Fault, Reading, Token
from ._scopes import Scopes
from ._search import Branching, Solution, Solutions
from ._space import Space

__version__ = _native.VERSION

__all__ = [
    "Analysis",
    "BoolVar",
    "Branching",
    "Constraint",
    "CutShort",
    "Edit",
    "Error",
    "Explanation",
    "Fault",
    "Grammar",
    "IntExpression",
    "IntVar",
    "NoReading",
    "Reading",
    "Readings",
    "Scopes",
    "SearchTree",
    "SetExpression",
    "SetVar",
    "Solution",
    "Solutions",
    "Space",
    "Statistics",
    "Token",
    "UnknownWord",
    "all_different",
    "all_disjoint",
    "all_of",
    "any_of",
    "at_most_one",
    "channel",
    "circuit",
    "count",
    "cumulative",
    "disjunctive",
    "global_cardinality",
    "inverse",
    "lex_at_most",
    "lex_less",
    "maximum",
    "minimum",
    "partition",
    "regular",
    "select",
    "select_union",
    "seq",
    "table",
    "union",
    "value_precede",
]
