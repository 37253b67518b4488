import itertools
import json
import random
import xml.etree.ElementTree as xml

import pytest
from conftest import ENDLESS, FORMATS, suite

import valenz

DUCHIER = "Das Buch hat mir Peter versprochen zu lesen."
TELESCOPE = "John saw the man with the telescope."


def trees(readings):
    return [{"heads": reading.heads, "roles": reading.roles} for reading in readings]


def texts(svg):
    return [element.text for element in xml.fromstring(svg).iter() if element.tag.endswith("}text")]


@pytest.mark.parametrize("language", ["de", "en"])
def test_readings_and_counts_are_those_of_the_command_line(language, command_line):
    grammar, sentences = valenz.Grammar(language), suite(language, 12)
    lines = command_line(["parse", "-g", language, "--format=json", "--max=50"], sentences).splitlines()
    batch = grammar.parse_all(sentences, max=50, jobs=3)
    for sentence, line, analysis in zip(sentences, lines, batch, strict=True):
        expected, lazy = json.loads(line), grammar.parse(sentence)
        assert trees(analysis) == trees(itertools.islice(lazy, 50)) == expected["readings"]
        for result in (analysis, lazy):
            assert (result.text, result.words, result.guessed) == (
                sentence,
                expected["words"],
                expected["guessed"],
            )
            assert list(map(list, result.spans)) == expected["spans"]
            work = result.statistics
            assert (work.solutions, result.complete) == (expected["count"], expected["complete"])
            assert (work.choice_points, work.failures) == (expected["choice_points"], expected["failures"])


@pytest.mark.parametrize("language", ["de", "en"])
def test_the_best_trees_are_those_of_the_command_line(language, command_line):
    sentences = suite(language, 30)
    ours = "".join(analysis.conllu() for analysis in valenz.Grammar(language).rank_all(sentences, 2))
    assert ours == command_line(["parse", "-g", language, "--ud", "--best=2"], sentences)


def test_a_listed_reading_prints_as_on_the_command_line(de, command_line):
    assert "".join(reading.conllu() for reading in de.parse(DUCHIER)) == command_line(
        ["parse", "-g", "de", "--ud", DUCHIER]
    )
    (reading,) = valenz.Grammar("papers/german").parse("er liest das Buch")
    assert str(reading) in command_line(["parse", "-g", "papers/german", "er liest das Buch"])
    assert repr(reading) == "<Reading: er<subject<liest liest<root<0 das<det<Buch Buch<np_acc<liest>"
    assert (reading.lemmas[1], reading.categories[2], reading.agreement[3]) == (
        ["liest"],
        ["det"],
        "neut sg p3 acc",
    )


def test_readings_are_lazy_and_outlive_their_search_and_grammar():
    readings = valenz.Grammar("papers/english").parse(ENDLESS)
    first, second = next(readings), next(readings)
    assert (readings.statistics.solutions, readings.complete, readings.stopped) == (2, False, None)
    assert repr(readings).endswith("2 found, so far>")
    del readings
    assert first != second and first.words == ENDLESS.split() and first.conllu().count("\n") == 127


def test_equal_trees_are_one_however_they_were_found(de):
    listed = set(de.parse(DUCHIER))
    assert len(listed) == 2 and set(de.parse(DUCHIER, strategy="paper")) == listed
    assert de.best(DUCHIER) in listed and de.best(DUCHIER) != "a tree"


def test_the_papers_model_has_the_papers_counts():
    readings = valenz.Grammar("papers/german").parse(DUCHIER, model="paper", strategy="paper")
    assert (readings.count(), readings.statistics.choice_points, readings.statistics.failures) == (2, 1, 0)


def test_edges_narrow_readings_and_rankings(paper, en):
    assert [r.heads[4] for r in paper.parse(TELESCOPE, require="with<*<man")] == [4]
    assert [r.heads[4] for r in paper.parse(TELESCOPE, forbid=iter(["5<*<4"]))] == [2]
    for head, position in [("man", 4), ("saw", 2)]:
        assert en.best(TELESCOPE, require=f"with<*<{head}").heads[4] == position
    with pytest.raises(valenz.Error, match="did you mean `with`"):
        paper.parse(TELESCOPE, require="wiht<*<man")
    with pytest.raises(valenz.Error, match="dependent<role<head"):
        paper.parse_all([], require="with")


def test_fragments_are_readings_on_request(de):
    assert de.parse("der alte Mann").count() == 0 < de.parse("der alte Mann", fragments=True).count()
    assert not de.best("der alte Mann").relaxed and de.best("der alte Mann", fragments=False).relaxed


def test_a_relaxed_tree_names_its_faults(de):
    best = de.best("Die Kinder spielt im Garten.")
    (fault,) = best.faults
    assert best.relaxed and (fault.kind, fault.rule, fault.words) == ("agreement", "subject", [2, 3])
    assert fault.message in str(best) and fault.message in texts(best._repr_svg_())
    assert "# parse_status = relaxed" in best.conllu()


def test_tokens_point_into_the_text_as_it_was_given(de):
    text = " Sie\twohnt im\nCafe\u0301\u200b."
    tokens = de.best(text).tokens
    assert [token.form for token in tokens] == ["Sie", "wohnt", "in", "dem", "Café", "."]
    assert [text[t.start : t.end] for t in tokens] == ["Sie", "wohnt", "im", "im", "Cafe\u0301", "."]
    assert (tokens[1].lemma, tokens[1].head, tokens[3].feats["Case"]) == ("wohnen", 0, "Dat")


def test_no_reading_an_unknown_word_and_a_limit_are_different_answers(de):
    with pytest.raises(valenz.NoReading) as none:
        de.best("Die Kinder spielt.", strict=True)
    assert none.type is valenz.NoReading
    with pytest.raises(valenz.UnknownWord, match="Xqz"):
        valenz.Grammar("de", guess=False).best("Der Xqz schläft.", strict=True)
    for question in (de.explain, de.scope):
        with pytest.raises(valenz.CutShort, match="node limit"):
            question(DUCHIER, node_limit=0)


@pytest.mark.parametrize(
    ("limit", "name"), [({"node_limit": 50}, "node limit"), ({"time_limit": 0}, "time limit")]
)
def test_a_limit_ends_the_readings_and_says_so(paper, limit, name):
    readings = paper.parse(ENDLESS, **limit)
    assert readings.count() < 50 and (readings.stopped, readings.complete) == (name, False)
    (analysis,) = paper.parse_all([ENDLESS], count=True, max=None, **limit)
    assert (analysis.count, analysis.stopped, len(analysis)) == (readings.statistics.solutions, name, 0)


def test_an_explanation_is_that_of_the_command_line(de, command_line):
    sentence = "Der Mann sehen den Hund."
    expected = json.loads(command_line(["parse", "-g", "de", "--explain", "--format=json", sentence]))[
        "explanation"
    ]
    explanation = de.explain(sentence)
    assert explanation and str(explanation) == expected["message"]
    assert [fault.words for fault in explanation.faults] == [fault["words"] for fault in expected["faults"]]
    assert trees([explanation.near_miss]) == [expected["near_miss"]] and explanation.near_miss.relaxed
    assert explanation.faults[0].message in texts(explanation._repr_svg_())


def test_a_repair_is_that_of_the_command_line_and_keeps_the_spacing(de, command_line):
    sentence = "Ich fahre mit den Bus."
    expected = json.loads(command_line(["parse", "-g", "de", "--explain", "--format=json", sentence]))
    explanation = de.explain(sentence)
    assert explanation and explanation.repair == "Ich fahre mit dem Bus."
    edits = [vars(edit) | {"span": list(edit.span)} for edit in explanation.edits]
    assert edits == expected["explanation"]["edits"]
    assert de.explain(" Ich  fahre\nmit den\tBus.").repair == " Ich  fahre\nmit dem\tBus."


def test_a_good_sentence_has_an_empty_explanation_unless_an_edge_is_required(de):
    explanation = de.explain("Er liest das Buch.")
    assert not explanation and explanation.faults == [] and "liest" in texts(explanation.svg())
    assert (explanation.repair, explanation.edits) == (None, [])
    assert de.explain("Er liest das Buch.", require="Buch<subject<liest").faults


def test_scopes(en, paper):
    scopes = en.scope("Every child saw a dog.")
    assert list(scopes) == ["every(child,a(dog,see))", "a(dog,every(child,see))"] and scopes.complete
    assert "every" in " ".join(texts(scopes._repr_svg_()))
    first = en.scope("Every child saw a dog.", max=1, arguments=True)
    assert (len(first), first.count, first.complete, first[0][:9]) == (1, 2, False, "every[x2]")
    with pytest.raises(valenz.Error, match="lacks coordination"):
        en.scope("Cats and dogs sleep.")
    with pytest.raises(valenz.NoReading):
        en.scope("Every child see a dog.")
    with pytest.raises(valenz.Error, match=r"no table \[scope\]"):
        paper.scope(TELESCOPE)


def test_a_batch_is_lazy_keeps_its_order_and_goes_on_after_a_refusal():
    grammar = valenz.Grammar("papers/english", max_words=7)
    lines = [TELESCOPE, " ", "John saw Xqz", ENDLESS, "John \ud800", "saw John"]
    results = list(itertools.islice(grammar.parse_all(itertools.cycle(lines), jobs=4), 600))
    assert [result.text for result in results] == lines * 100 and results[-6:] == results[:6]
    assert [(r.count, r.complete, r.unknown) for r in results[:3]] == [
        (2, True, []),
        (0, False, []),
        (0, True, ["Xqz"]),
    ]
    assert [result.error is None for result in results[:6]] == [True, False, True, False, False, True]
    assert "the limit is 7" in results[3].error.cause and "# sent_id = 595\n" in results[594].conllu()


def test_running_text_is_split(de):
    text = "Dr. Weber kam am 3. Mai.\r\nEr blieb\nlange. Ein Titel\n \nSchön."
    assert de.split(text) == ["Dr. Weber kam am 3. Mai.", "Er blieb\nlange.", "Ein Titel", "Schön."]
    assert de.split("") == de.split("\n \n") == []


def test_a_grammar_comes_from_a_path_with_more_words(toy, tmp_path, monkeypatch):
    more = tmp_path / "more.csv"
    more.write_text("form,class\nfoxes,n\n")
    assert valenz.Grammar(toy).parse("foxes bark").unknown == ["foxes"]
    monkeypatch.chdir(tmp_path)
    for lexicons in (more, "more.csv", [more]):
        assert valenz.Grammar("toy/toy.toml", lexicons=lexicons).parse("foxes bark").count() == 1
    assert valenz.Grammar.from_toml('format = 1\ninclude = ["toy/toy.toml"]').parse("dogs bark").count() == 1
    assert repr(valenz.Grammar("de", guess=False)) == "Grammar('de', guess=False)"


def test_an_induced_grammar_and_a_file_of_scores_rank():
    sentences = (FORMATS / "1/sentences.txt").read_text().splitlines()
    ranked = valenz.Grammar(FORMATS / "1/tiny.toml").rank_all(sentences)
    assert "".join(analysis.conllu() for analysis in ranked) == (FORMATS / "1/parsed.conllu").read_text()
    scored = valenz.Grammar(FORMATS / "2/toy.toml", scores=FORMATS / "2/toy.scores")
    assert scored.best("cats see dogs in town").heads == [2, 0, 2, 3, 4]


def test_a_mistake_has_its_file_line_and_cause(toy):
    (toy.parent / "words.tsv").write_text("form\tclass\ndogs\tn\nbark\tv +subjcet\n")
    with pytest.raises(valenz.Error) as caught:
        valenz.Grammar(toy)
    error = caught.value
    assert (error.file, error.line) == (str(toy.parent / "words.tsv"), 3) and "`subject`" in error.cause
    assert str(error).startswith(f"{error.file}:3: {error.cause}\n  | bark")


@pytest.mark.parametrize(
    ("call", "kind", "message"),
    [
        (lambda g: valenz.Grammar("dee"), valenz.Error, "did you mean `de`"),
        (lambda g: valenz.Grammar("missing.toml"), valenz.Error, "missing.toml: no such file"),
        (lambda g: valenz.Grammar("de", lexicons="-"), valenz.Error, "no such file"),
        (lambda g: valenz.Grammar("de", scores=__file__).best("Er kam."), valenz.Error, "test_parsing.py: "),
        (lambda g: valenz.Grammar("de").parse("Er kam.", model="paper"), valenz.Error, "paper"),
        (lambda g: valenz.Grammar(3), TypeError, "PathLike"),
        (lambda g: g.best(TELESCOPE), valenz.Error, "scores or costs"),
        (lambda g: g.parse(""), valenz.Error, "empty"),
        (lambda g: g.parse(["John"]), TypeError, "str"),
        (lambda g: g.parse(TELESCOPE, timelimit=1), TypeError, "'timelimit'; the options are time_limit"),
        (lambda g: g.parse(TELESCOPE, strict=True), TypeError, "'strict'"),
        (lambda g: g.parse(TELESCOPE, time_limit=float("nan")), ValueError, "time_limit must be at least 0"),
        (lambda g: g.parse(TELESCOPE, node_limit=1.5), TypeError, "node_limit must be an integer"),
        (lambda g: g.parse(TELESCOPE, strategy="best"), ValueError, '"first-fail", "paper"'),
        (lambda g: g.parse_all(TELESCOPE), TypeError, "iterable of sentences"),
        (lambda g: g.parse_all([], jobs=0), ValueError, "jobs must be at least 1"),
        (lambda g: g.rank(TELESCOPE, 0), ValueError, "n must be at least 1"),
    ],
)
def test_a_faulty_call_says_what_is_wrong(paper, call, kind, message):
    with pytest.raises(kind, match=message):
        call(paper)


def test_pictures_keep_words_as_text_and_use_up_no_reading(paper, tmp_path):
    readings = paper.parse(TELESCOPE)
    assert texts(readings._repr_svg_()).count("telescope") == 2 == readings.count()
    hostile = 'John saw a<script>b x"onload="y'
    assert "<script" not in paper.parse(hostile)._repr_svg_() + paper.explain(hostile)._repr_svg_()
    tree = paper.search_tree(TELESCOPE + "</title>")
    assert "<script" not in tree._repr_html_() and tree.html.count("</title>") == 1
    tree = paper.search_tree(TELESCOPE)
    tree.save(tmp_path / "tree.html")
    assert (tree.nodes, tree.complete) == (3, True) and "<valenz-explorer>" in (
        tmp_path / "tree.html"
    ).read_text()


@pytest.mark.parametrize("language", ["de", "en"])
def test_odd_text_gets_a_tree_or_an_error(language):
    grammar, rng = valenz.Grammar(language), random.Random(1)
    pieces = [
        *" ".join(suite(language, 60)).split(),
        *".,-'\"(_#\0\x85\u2028\u200b\u0301😀",
        "im",
        "can't",
        "a-b",
        "1.",
    ]
    for _ in range(40):
        text = "".join(
            rng.choice(pieces) + rng.choice(["", " ", " ", "\n"]) for _ in range(rng.randint(1, 4))
        )
        if not text.strip():
            continue
        explanation = grammar.explain(text)
        found = [
            *grammar.rank(text),
            *itertools.islice(grammar.parse(text, fragments=True), 2),
            explanation.near_miss,
        ]
        for reading in filter(None, found):
            assert [token.head for token in reading.tokens].count(0) == 1, text
            assert all(0 <= token.start <= token.end <= len(text) for token in reading.tokens), text
            assert xml.fromstring(reading.svg()).tag.endswith("svg") and len(reading.heads) == len(
                reading.words
            )
