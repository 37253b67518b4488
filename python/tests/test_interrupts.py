"""Each search here is endless. The thread that sends Ctrl-C can run only if the search has left it the GIL."""

import itertools
import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from conftest import ENDLESS, suite

import valenz


def pigeons():
    space = valenz.Space()
    holes = space.ints(40, 1, 39)
    space.post(a != b for a, b in itertools.combinations(holes, 2))
    return space


def creeping():
    """Propagation alone moves the bounds by one in each round."""
    space = valenz.Space()
    x, y, z = space.ints(3, 0, 2**60)
    space.post(x + z < y, y + z < x)
    return space


def interrupted(call):
    timer = threading.Timer(0.2, signal.raise_signal, [signal.SIGINT])
    with pytest.raises(KeyboardInterrupt):
        timer.start()
        call()
    timer.join()


@pytest.fixture(autouse=True)
def default_handler():
    """A job in the background of a shell starts with Ctrl-C ignored."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, previous)


@pytest.mark.parametrize(
    "call",
    [
        lambda paper, en: list(paper.parse_all([ENDLESS] * 5, count=True, max=None, jobs=2)),
        lambda paper, en: en.rank(ENDLESS[:300], 10**9, node_limit=10**15),
        lambda paper, en: en.scope("Every child" + " of every child" * 40 + " slept.", max=None),
        lambda paper, en: pigeons().solve(),
        lambda paper, en: pigeons().solve(threads=2, learn=False),
        lambda paper, en: creeping().propagate(),
    ],
)
def test_ctrl_c_stops_a_call_and_all_works_afterwards(call, paper, en):
    interrupted(lambda: call(paper, en))
    assert paper.parse("John saw Mary").count() == 1 and not en.best("John saw Mary.").relaxed


def test_an_interrupted_search_says_so(paper):
    for search in (paper.parse(ENDLESS), pigeons().solutions()):
        interrupted(search.count)
        assert (search.stopped, search.complete, list(search)) == ("interrupt", False, [])


def test_a_handler_that_returns_lets_the_search_go_on(paper):
    search, calls = paper.parse(ENDLESS), []

    def handler(*_):
        with pytest.raises(ValueError, match="already running"):
            next(search)
        calls.append(paper.parse("John saw Mary").count())
        if len(calls) == 2:
            raise KeyboardInterrupt
        signal.raise_signal(signal.SIGINT)

    signal.signal(signal.SIGINT, handler)
    interrupted(search.count)
    assert calls == [1, 1]


def test_threads_share_a_grammar_and_pass_on_a_search(paper):
    sentences, grammar = suite("de", 40), valenz.Grammar("de")
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(grammar.best, sentences)) == list(map(grammar.best, sentences))
        readings = paper.parse(ENDLESS)
        assert [pool.submit(next, readings).result() for _ in range(5)] == list(
            itertools.islice(paper.parse(ENDLESS), 5)
        )
