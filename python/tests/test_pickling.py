import copy
import multiprocessing
import pickle
import shutil

import pytest
from conftest import ENDLESS, FORMATS, ROOT

import valenz

SENTENCES = ["Sie wohnt im Dorf.", "Die Kinder spielt."]


def copied(value):
    return pickle.loads(pickle.dumps(value))


def test_a_reading_keeps_all_its_aspects(de):
    for reading in (de.best(SENTENCES[1]), next(de.parse(SENTENCES[0]))):
        twin = copied(copied(reading))
        for name in (name for name in dir(reading) if not name.startswith("_")):
            ours, theirs = getattr(reading, name), getattr(twin, name)
            assert (ours() == theirs()) if callable(ours) else (ours == theirs), name
        assert (twin, str(twin), hash(twin)) == (reading, str(reading), hash(reading))


def test_results_and_errors(de, en):
    analyses = list(de.parse_all([*SENTENCES, ""]))
    for result in (*analyses, de.explain(SENTENCES[1]), en.scope("Every child slept.")):
        assert copied(result) == copy.deepcopy(result) == result and copied(result).svg() == result.svg()
    assert copied(analyses[0]).statistics == analyses[0].statistics
    assert copied(de.search_tree(SENTENCES[0])) == de.search_tree(SENTENCES[0])
    with pytest.raises(valenz.Error) as caught:
        valenz.Grammar.from_toml("format = 1\ncategories = 3")
    error = copied(caught.value)
    assert (str(error), error.file, error.line, error.cause) == (
        str(caught.value),
        "<string>",
        2,
        caught.value.cause,
    )


def test_lazy_readings_go_on_where_they_stood(paper):
    readings = paper.parse(ENDLESS, forbid=(edge for edge in ["5<*<2"]))
    next(readings)
    assert next(copied(readings)) == next(readings)
    finished = paper.parse("John saw Mary")
    assert finished.count() == 1 and copied(finished).complete and list(copied(finished)) == []


def test_a_grammar_needs_its_files_no_more(toy, tmp_path):
    scores = shutil.copytree(FORMATS / "2", tmp_path / "toy/scored")
    induced = shutil.copytree(FORMATS / "1", tmp_path / "toy/induced")
    grammars = [
        valenz.Grammar(toy, max_words=2),
        valenz.Grammar(scores / "toy.toml", scores=scores / "toy.scores"),
        valenz.Grammar(induced / "tiny.toml"),
    ]
    saved = pickle.dumps(grammars)
    shutil.rmtree(toy.parent)
    plain, scored, weighted = copied(pickle.loads(saved))
    assert plain.parse("dogs bark").count() == 1 and repr(plain) == repr(grammars[0])
    assert scored.best("cats see dogs in town").score == grammars[1].best("cats see dogs in town").score
    assert weighted.best("the dog likes apples").conllu() == grammars[2].best("the dog likes apples").conllu()


def test_scores_and_a_language_model_travel_too_even_from_behind_a_link(de, tmp_path):
    (tmp_path / "link").symlink_to(shutil.copytree(ROOT / "lexicons/de", tmp_path / "de"))
    saved = pickle.dumps(valenz.Grammar(tmp_path / "link/grammar.toml"))
    shutil.rmtree(tmp_path / "de")
    assert pickle.loads(saved).credit == de.credit and "\n" in de.credit


def test_a_built_in_grammar_is_pickled_by_name(de):
    assert len(pickle.dumps(de)) < 400


def test_variables_keep_their_space_and_its_solutions():
    space = valenz.Space()
    flags, a = space.bools(2000), space.set(range(3))
    total = sum(flags)
    space.post(total == a.size(), a == {1}, flags[5])
    assert copied(space).solve()[flags[5]] is copied(space.solve())[copied(flags[5])] is True
    assert copied(space.solve()) == space.solve() and space.solve()[copied(total)] == 1
    with pytest.raises(TypeError, match="pickle its space"):
        pickle.dumps(space.solutions())


@pytest.mark.parametrize("method", ["spawn", "fork"])
def test_a_pool_of_processes(de, method):
    expected = [analysis[0] for analysis in de.rank_all(SENTENCES, jobs=2)]
    space = valenz.Space()
    x = space.int(1, 6)
    with multiprocessing.get_context(method).Pool(2) as pool:
        assert pool.map(de.best, SENTENCES) == expected
        assert [len(list(readings)) > 0 for readings in pool.map(de.parse, SENTENCES)] == [True, False]
        assert [found[x] for found in pool.map(space.maximize, [x, -x])] == [6, 1]
        with pytest.raises(valenz.Error, match="empty"):
            pool.map(de.best, [""])


def test_a_later_format_is_refused(de):
    for value in (de, de.best(SENTENCES[0]), de.parse(SENTENCES[0]), valenz.Space()):
        with pytest.raises(valenz.Error, match="format 1, not 2"):
            type(value).__new__(type(value)).__setstate__(value.__getstate__() | {"format": 2})


def test_pickles_of_format_1():
    saved = pickle.loads((FORMATS / "1/python.pickle").read_bytes())
    (reading,) = saved["grammar"].parse("dogs bark")
    assert [reading] == list(saved["readings"]) == list(saved["analysis"]) and saved["analysis"].complete
    assert saved["analysis"][0].tokens == reading.tokens and saved["analysis"][0].lemmas == reading.lemmas
    assert saved["explanation"].faults[0].kind == "missing complement" and saved["scopes"].count == 1
    space, x, a = saved["space"], saved["x"], saved["a"]
    space.post(saved["constraint"])
    assert space.solve(branch=saved["branching"]) == saved["solution"] and saved["solution"][[x, a]] == [
        2,
        {1, 2},
    ]
