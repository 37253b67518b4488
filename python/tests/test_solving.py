import functools
import itertools
import operator
import random
from collections import Counter

import numpy
import pytest

import valenz

VALUES = range(-2, 4)
SUBSETS = [frozenset(some) for size in range(4) for some in itertools.combinations(range(3), size)]


def item(options, index):
    if index < 0:
        raise IndexError
    return options[index]


def power(base, exponent):
    if exponent < 0:
        raise ValueError
    return base**exponent


def same(function):
    return function, function


# For each kind of value: the kinds of an operation's operands, the operation, and its meaning in plain Python.
COMPARISONS = [operator.eq, operator.ne, operator.lt, operator.le, operator.gt, operator.ge]
OPERATIONS = {
    "i": [
        *(
            ("ii", *same(f))
            for f in [operator.add, operator.sub, operator.mul, operator.floordiv, operator.mod]
        ),
        *(
            ("i", *same(f))
            for f in [abs, operator.neg, lambda x: 3 - 2 * x, lambda x: x // -2, lambda x: 7 % x]
        ),
        ("b", *same(lambda b: 1 * b)),
        ("ii", lambda x, y: (x % 3) ** (y % 4 - 1), lambda x, y: power(x % 3, y % 4 - 1)),
        ("ii", valenz.minimum, min),
        ("ii", lambda x, y: valenz.maximum([x, 1, y]), lambda x, y: max(x, 1, y)),
        ("iii", lambda x, y, z: valenz.count([x, y, 1], z), lambda x, y, z: [x, y, 1].count(z)),
        ("iii", lambda x, y, z: valenz.select([x, 2, y], z), lambda x, y, z: item([x, 2, y], z)),
        ("i", lambda x: valenz.select([3, -1], x), lambda x: item([3, -1], x)),
        ("s", lambda a: a.size(), len),
        ("s", lambda a: a.min(), min),
        ("s", lambda a: a.max(), max),
        ("s", lambda a: a.weight({0: 2, 2: -3, 9: 1}), lambda a: 2 * (0 in a) - 3 * (2 in a)),
    ],
    "s": [
        *(("ss", *same(f)) for f in [operator.or_, operator.and_, operator.sub, operator.xor]),
        ("s", *same(lambda a: {-1, 0, 1} - a)),
        ("ss", lambda a, b: valenz.union([a, b, {3}]), lambda a, b: a | b | {3}),
        ("ssi", lambda a, b, x: valenz.select([a, {1}, b], x), lambda a, b, x: item([a, {1}, b], x)),
        (
            "ss",
            lambda a, b: valenz.select_union([a, {2}], b),
            lambda a, b: set().union(*(item([a, {2}], i) for i in b)),
        ),
    ],
    "b": [
        *((kinds, *same(f)) for f in COMPARISONS for kinds in ["ii", "ss"]),
        *(("bb", *same(f)) for f in [operator.and_, operator.or_, operator.xor, operator.eq]),
        ("b", operator.invert, operator.not_),
        ("bb", lambda p, q: p.implies(q), lambda p, q: q or not p),
        ("bb", lambda p, q: valenz.any_of([False, valenz.all_of([p, True]), q]), operator.or_),
        ("is", lambda x, a: a.contains(x), lambda x, a: x in a),
        ("i", lambda x: x.is_in([-1, 2, 3]), lambda x: x in [-1, 2, 3]),
        ("ss", *same(lambda a, b: a.isdisjoint(b))),
        ("ss", lambda a, b: a.precedes(b), lambda a, b: sorted(a) < sorted(b)),
        ("s", lambda a: a.convex(), lambda a: not a or len(a) == max(a) - min(a) + 1),
        ("iii", lambda *xs: valenz.all_different(xs), lambda *xs: len(set(xs)) == 3),
    ],
}


def generate(rng, kind, depth, variables):
    """An expression, and the function that evaluates it on the values of the variables."""
    if depth == 0:
        index = rng.choice({"i": [0, 1], "s": [2, 3], "b": [4]}[kind])
        return variables[index], operator.itemgetter(index)
    kinds, build, meaning = rng.choice(OPERATIONS[kind])
    parts = [generate(rng, one, rng.randrange(depth), variables) for one in kinds]

    def evaluate(values):
        try:
            return meaning(*(part(values) for _, part in parts))
        except (ZeroDivisionError, IndexError, ValueError):
            if kind == "b":
                return False
            raise

    return build(*(expression for expression, _ in parts)), evaluate


@pytest.mark.parametrize("seed", range(8))
def test_expressions_mean_what_they_do_in_python(seed):
    rng = random.Random(seed)
    assignments = list(itertools.product(VALUES, VALUES, SUBSETS, SUBSETS[2:3] + SUBSETS[5:], [False, True]))
    for _ in range(25):
        space = valenz.Space()
        variables = [*space.ints(2, VALUES), *space.sets(2, range(3)), space.bool()]
        space.post(valenz.any_of(variables[3] == some for some in SUBSETS[2:3] + SUBSETS[5:]))
        constraint, holds = generate(rng, "b", 4, variables)
        found = space.solve(branch=valenz.Branching(variables, "random", "random"), seed=rng.randrange(99))
        assert found[constraint] == holds(found[variables]), constraint
        space.post(constraint)
        solutions = Counter(tuple(found[variables]) for found in space.solutions())
        assert solutions == Counter(filter(holds, assignments)), constraint


def load(xs, time):
    return sum(
        demand for start, length, demand in zip(xs, [2, 1, 2], [1, 2, 1]) if start <= time < start + length
    )


ODD_ONES = {("even", 0): "even", ("even", 1): "odd", ("odd", 0): "odd", ("odd", 1): "even"}
OF_INTS = [
    (lambda xs: valenz.table(xs, [(0, 1, 2), (2, 2, 9), (1, 1, 1)]), lambda xs: xs in [(0, 1, 2), (1, 1, 1)]),
    (lambda xs: valenz.regular(xs, ODD_ONES, "even", ["odd"]), lambda xs: max(xs) < 2 and sum(xs) % 2 == 1),
    (valenz.circuit, lambda xs: xs in [(1, 2, 0), (2, 0, 1)]),
    (lambda xs: valenz.inverse(xs, [1, 2, 0]), lambda xs: xs == (2, 0, 1)),
    (
        lambda xs: valenz.global_cardinality(xs, {0: 1, 1: xs[2]}),
        lambda xs: (xs.count(0), xs.count(1)) == (1, xs[2]),
    ),
    (lambda xs: valenz.lex_less(xs[:2], xs[1:]), lambda xs: xs[:2] < xs[1:]),
    (lambda xs: valenz.lex_at_most(xs[:2], xs[1:]), lambda xs: xs[:2] <= xs[1:]),
    (lambda xs: valenz.value_precede(1, 2, xs), lambda xs: 2 not in xs or 1 in xs[: xs.index(2)]),
    (lambda xs: valenz.disjunctive(xs, [1, 2, 1]), lambda xs: len({xs[0], xs[1], xs[1] + 1, xs[2]}) == 4),
    (
        lambda xs: valenz.cumulative(xs, [2, 1, 2], [1, 2, 1], 2),
        lambda xs: all(load(xs, t) <= 2 for t in range(6)),
    ),
    (lambda xs: valenz.channel(xs, [{1}, {0, 2}]), lambda xs: xs == (1, 0, 1)),
]
OF_SETS = [
    (valenz.all_disjoint, lambda sets: sum(map(len, sets)) == len(frozenset().union(*sets))),
    (lambda sets: valenz.partition(sets, range(3)), lambda sets: sorted(itertools.chain(*sets)) == [0, 1, 2]),
    (valenz.at_most_one, lambda sets: all(len(a & b) <= 1 for a, b in itertools.combinations(sets, 2))),
    (valenz.seq, lambda sets: all(x < y for a, b in itertools.combinations(sets, 2) for x in a for y in b)),
]


@pytest.mark.parametrize(("build", "holds"), OF_INTS + OF_SETS)
def test_a_global_posted_and_reified(build, holds):
    space, of_sets = valenz.Space(), (build, holds) in OF_SETS
    variables = space.sets(3, range(3)) if of_sets else space.ints(3, 0, 3)
    expected = {
        values: holds(values) for values in itertools.product(SUBSETS if of_sets else range(4), repeat=3)
    }
    reified = space.copy()
    truth = reified.reify(build(variables))
    assert {tuple(found[variables]): found[truth] for found in reified.solutions()} == expected
    space.post(build(variables))
    assert Counter(tuple(found[variables]) for found in space.solutions()) == Counter(filter(holds, expected))


def queens(n):
    space = valenz.Space()
    rows = space.ints(n, 0, n - 1, name="q")
    space.post(valenz.all_different(row + slope * k for k, row in enumerate(rows)) for slope in (-1, 0, 1))
    return space, rows


@pytest.mark.parametrize(
    "options", [{"threads": 3}, {"learn": True}, {"restarts": 2}, {"learn": True, "threads": 2}]
)
def test_every_search_finds_the_same_solutions(options):
    space, _ = queens(6)
    assert (
        Counter(space.solutions(**options)) == Counter(space.solutions()) and space.solutions().count() == 4
    )


def test_every_strategy_is_known_and_loses_nothing():
    space, rows = queens(5)
    for pick, value in itertools.product(valenz._search.Pick.__args__, valenz._search.Try.__args__):
        assert space.solutions(branch=valenz.Branching(rows, pick, value)).count() == 10
    first = next(space.solutions(branch=[valenz.Branching(rows[2], value="max"), valenz.Branching(rows)]))
    assert first[rows[2]] == 4 and next(space.solutions())[rows] == [0, 2, 4, 1, 3]


def test_a_projected_solution_has_only_its_variables():
    space, rows = queens(6)
    space.bool()
    found = list(space.solutions(branch=valenz.Branching(rows[0]), project=True))
    assert [one[rows[0]] for one in found] == [1, 2, 3, 4] and repr(found[0]) == "<Solution q[0]=1>"
    with pytest.raises(KeyError, match=r"no value for q\[1\]"):
        found[0][rows[1]]


def test_optimisation_improves_until_it_has_a_proof():
    space = valenz.Space()
    packed = space.set(range(4))
    space.post(packed.weight({0: 5, 1: 4, 2: 6, 3: 3}) <= 10)
    worth = packed.weight({0: 10, 1: 40, 2: 30, 3: 50})
    best = space.maximize(worth)
    assert (best[packed], best[worth], best.objective, best.optimal) == ({1, 3}, 90, 90, True)
    assert space.minimize(-worth, learn=False) == best
    values = [found.objective for found in space.solutions(maximize=worth)]
    assert values == sorted(set(values)) and values[-1] == 90 and len(values) > 1
    early = space.maximize(worth, node_limit=5, learn=False)
    assert not early.optimal and early.objective < 90 and early.statistics.solutions >= 1


def test_no_solution_and_a_limit_are_different_answers():
    space, rows = queens(3)
    assert space.solve() is space.minimize(rows[0]) is None
    with pytest.raises(valenz.CutShort, match="node limit"):
        queens(8)[0].solve(node_limit=1)
    search = queens(8)[0].solutions(time_limit=0)
    assert (list(search), search.complete, search.stopped) == ([], False, "time limit")


def test_solutions_are_lazy_and_a_search_is_left_alone_by_its_space():
    space = valenz.Space()
    x = space.int(0, 2**60)
    search = space.solutions()
    space.post(x > 5, space.bool())
    assert [found[x] for found in itertools.islice(search, 3)] == [0, 1, 2]
    assert repr(search) == "<Solutions: 3 found, so far>" and next(space.solutions())[x] == 6


def test_propagation_shows_in_the_domains_and_a_copy_goes_its_own_way():
    space = valenz.Space()
    x, a, b = space.int(1, 6, name="x"), space.set(range(1, 5), required=[2]), space.bool()
    not_b = space.define(~b)
    space.post(a.contains(x), x != 3, b)
    assert space.propagate() == "open" and space.domain(x) == [1, 2, 4]
    assert (space.bounds(a), space.domain(not_b)) == (({2}, {1, 2, 3, 4}), range(1))
    assert str(space).splitlines()[2:] == ["b2: True", "b3: False"]
    solved, failed = space.copy(), space.copy()
    solved.post(a == {2})
    failed.post(x > 4)
    assert [one.propagate() for one in (solved, failed, space)] == ["solved", "failed", "open"]
    failed.post(x * x // x == a.min())
    assert failed.solve() is None
    with pytest.raises(ValueError, match="another space"):
        failed.post(solved.bool())


def test_long_chains_and_numpys_numbers():
    space = valenz.Space()
    flags = space.bools(numpy.int64(3000))
    space.post(sum(numpy.int64(2) * flag for flag in flags) == 2, functools.reduce(operator.or_, flags[1:]))
    space.post(numpy.int64(0) < flags[7])
    assert [found[flags].index(True) for found in space.solutions()] == [7]


def test_a_failed_post_leaves_nothing_behind():
    space = valenz.Space()
    x, wide = space.int(0, 1), space.int([0, 2**40])
    with pytest.raises(OverflowError):
        space.post(x == 1, wide * wide > 0)
    assert space.solutions().count() == 4


def test_expressions_and_solutions_show_themselves():
    space = valenz.Space()
    x, y, a = (
        space.int(1, 1, name="x"),
        space.int(2, 2, name="y"),
        space.set([1, 2], required=[1, 2], name="a"),
    )
    assert repr((2 * (x - y) <= abs(y)) | ~a.contains(x)) == "(2 * (x - y) <= abs(y)) | ~x.is_in(a)"
    assert repr((a | range(3)).size()) == "(a | range(0, 3)).size()" and {x: 1, y: 2}[y] == 2
    assert repr(space.solve()) == "<Solution x=1, y=2, a={1, 2}>"
    tree = queens(4)[0].search_tree()
    assert tree.complete and tree.nodes > 3 and "q[0]" in tree.html


@pytest.mark.parametrize(
    ("mistake", "kind", "message"),
    [
        ("1 if x == y else 0", TypeError, r"`x == y` has no truth value(?s:.*)space\.post\(x == y\)"),
        ("0 < x < 5", TypeError, r"\(0 < x\) & \(x < 5\)"),
        ("x in [1, 2]", TypeError, r"x\.is_in"),
        ("max(x, y)", TypeError, "maximum"),
        ("not a", TypeError, "no truth value"),
        ("x < 3 & y > 2", TypeError, r"\(x < 3\) & \(y > 2\)"),
        ("(x < 3) | y == 2", TypeError, r"\(x < 3\) & \(y > 2\)"),
        ("x in a", TypeError, r"a\.contains\(x\)"),
        ("len(a)", TypeError, r"a\.size\(\)"),
        ("[1, 2][x]", TypeError, r"valenz\.select"),
        ("x / 2", TypeError, "//"),
        ("x == 1.5", TypeError, "expected an integer"),
        ("x == a", TypeError, "expected an integer"),
        ("a == {}", TypeError, r"set\(\)"),
        ("a == {x}", TypeError, "no number before the search"),
        ("space.post(x + y)", TypeError, "expected a constraint"),
        ("space.post('x')", TypeError, "expected a constraint"),
        ("space.post(valenz.Space().int(1, 2) == x)", ValueError, "another space"),
        ("space.int(6)", TypeError, r"int\(1, 6\)"),
        ("space.int(0, 2**62)", OverflowError, "range"),
        ("space.set([2**30])", OverflowError, "elements"),
        ("space.post(x < 10**30)", OverflowError, "range"),
        ("space.post(x ** 99 > 0)", OverflowError, "range"),
        ("space.post(x * 2**61 * 2**61 * 2**61 > y) or space.solve()", OverflowError, "range"),
        ("space.post(reduce(lambda z, _: abs(z), range(300), x) > 0)", RecursionError, "Space.define"),
        ("space.post(valenz.regular([x], {(0, 0): 0, (0, 2**40): 0}, 0, [0]))", ValueError, "too large"),
        ("valenz.table([x, y], [[1]])", ValueError, "same length"),
        ("valenz.minimum([])", ValueError, "at least one"),
        ("space.solutions(branch=[x, y])", TypeError, "Branching"),
        ("space.solutions(branch=valenz.Branching([x + y]))", TypeError, "Space.define"),
        ("space.solutions(branch=valenz.Branching(x, 'ff'))", ValueError, '"first-fail"'),
        ("space.solutions(minimize=x, maximize=y)", ValueError, "one objective"),
        ("space.solutions(project=True)", ValueError, "needs branch"),
        ("space.solve(thread=2)", TypeError, "'thread'"),
        ("space.solve()[x // 0]", ValueError, "no value"),
        ("space.solve()['x']", TypeError, "variables and expressions"),
        ("space.domain(a)", TypeError, "bounds"),
    ],
)
def test_a_mistake_says_what_to_write(mistake, kind, message):
    space = valenz.Space()
    names = {"x": space.int(1, 6, name="x"), "y": space.int(1, 6, name="y"), "a": space.set(range(3))}
    with pytest.raises(kind, match=message):
        eval(mistake, {"space": space, "valenz": valenz, "reduce": functools.reduce, **names})
