import itertools
import pickle
import random
import shutil
import subprocess
import sys

import pytest
import spacy
from conftest import FORMATS
from spacy.tokens import Doc, DocBin

import valenz

TEXTS = ["Sie wohnt im Dorf. Die Kinder spielt.", "", "Den Mann liebt die Frau."]


def pipeline(language, **config):
    nlp = spacy.blank(language)
    nlp.add_pipe("valenz", config=config)
    return nlp


@pytest.fixture(scope="module")
def german():
    return pipeline("de")


@pytest.fixture(scope="module")
def english():
    return pipeline("en")


def edges(doc):
    return " ".join(f"{token.text}<{token.dep_}<{token.head.text}" for token in doc)


def everything(doc):
    tokens = [(t.text, t.head.i, t.dep_, t.pos_, t.tag_, str(t.morph), t.lemma_) for t in doc]
    return tokens, [(sentence.text, sentence._.parse_status) for sentence in doc.sents] if doc else []


def assert_trees(doc):
    assert all(doc.has_annotation(name, require_complete=True) for name in ["DEP", "POS", "TAG", "LEMMA"])
    for sentence in doc.sents:
        assert [token.dep_ for token in sentence].count("ROOT") == 1, edges(doc)
        assert list(sentence.root.subtree) == list(sentence) or set(sentence.root.subtree) == set(sentence)
        assert sentence._.parse_status is not None, edges(doc)


def test_the_entry_point_needs_no_import_and_the_package_no_spacy():
    for program in [
        "import spacy; nlp = spacy.blank('de'); nlp.add_pipe('valenz'); assert nlp('Er kam.')[1].dep_ == 'ROOT'",
        "import sys, valenz; valenz.Grammar('de').best('Er kam.'); assert not {'spacy', 'numpy'} & set(sys.modules)",
    ]:
        assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 0


def test_it_sets_everything_and_keeps_a_contraction(german):
    doc = german(TEXTS[0])
    assert edges(doc[:5]) == "Sie<nsubj<wohnt wohnt<ROOT<wohnt im<case<Dorf Dorf<obl<wohnt .<punct<wohnt"
    assert [(token.pos_, token.lemma_) for token in doc[1:4]] == [
        ("VERB", "wohnen"),
        ("ADP", "in"),
        ("NOUN", "Dorf"),
    ]
    assert doc[3].morph.get("Case") == ["Dat"] and doc.text == TEXTS[0]
    good, bad = doc.sents
    assert (good._.parse_status, good._.parse_faults, bad._.parse_status) == ("strict", [], "relaxed")
    assert "agree in number" in bad._.parse_faults[0]
    assert spacy.displacy.render(doc, jupyter=False).count("nsubj") == 2
    assert german.analyze_pipes()["problems"] == {"valenz": []}


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("I |ca|n't |go", "I<nsubj<go ca<aux<go n't<advmod<go go<ROOT<go"),
        ("I |can't |go", "I<nsubj<go can't<aux<go go<ROOT<go"),
        ("I |can|'|t |go", "I<nsubj<go can<aux<go '<punct<t t<advmod<go go<ROOT<go"),
        ("The dog |bark|ed.", "The dog<nsubj<bark bark<ROOT<bark ed.<punct<bark"),
        ("The |d|og |barked", "The<det<og d<dep<og og<nsubj<barked barked<ROOT<barked"),
    ],
)
def test_tokens_that_are_not_ours(english, words, expected):
    words = words.split("|")
    doc = Doc(english.vocab, [word.strip() for word in words], [word.endswith(" ") for word in words])
    assert edges(english(doc)) == expected


def test_whitespace_joins_the_sentence_before_it(german):
    doc = german("\n  Er  kam\nheute.\n\nEin Titel\n\nSie ging. ")
    assert [sentence.text.strip() for sentence in doc.sents] == ["Er  kam\nheute.", "Ein Titel", "Sie ging."]
    assert {(token.pos_, token.dep_) for token in doc if token.is_space} == {("SPACE", "dep")}
    assert not any(token.head.is_space for token in doc) and doc[1].dep_ == "nsubj"
    assert len(german("")) == 0 and german(" \n")[0].dep_ == "ROOT"


def test_sentence_starts_that_are_set_stay(german):
    doc = german.make_doc("Er kam sie ging. Wir bleiben. Ihr geht.")
    doc[2].is_sent_start, doc[5].is_sent_start = True, False
    expected = ["Er kam", "sie ging. Wir bleiben.", "Ihr geht."]
    assert [sentence.text for sentence in german(doc).sents] == expected
    once = everything(doc)
    assert everything(german(doc)) == once


@pytest.mark.parametrize("language", ["de", "en"])
def test_any_tokens_get_one_tree_for_each_sentence(language):
    nlp, rng = pipeline(language, constraints=False), random.Random(2)
    pieces = [
        "im",
        "Haus",
        "can't",
        "well-known",
        "z.B.",
        "Er",
        "kam",
        "the",
        "dog",
        "3.5",
        "...",
        ".",
        "!",
        '"',
        "-",
        "(",
        "😀",
        "é",
        "\u200b",
        "\x00",
        "\xad",
    ]
    for _ in range(150):
        text = "".join(
            rng.choice(pieces) + rng.choice(["", " ", " ", " ", "\n\n"]) for _ in range(rng.randint(1, 9))
        )
        cuts = sorted({0, len(text), *rng.sample(range(len(text)), len(text) // 3)})
        words = [text[start:end] for start, end in itertools.pairwise(cuts)]
        starts = [rng.choice([None] * 8 + [True, False]) for _ in words]
        for doc in (nlp.make_doc(text), Doc(nlp.vocab, words, [False] * len(words), sent_starts=starts)):
            before = [(token.text, token.is_sent_start) for token in doc]
            assert_trees(nlp(doc))
            assert doc.text == text and [token.text for token in doc] == [word for word, _ in before]
            assert all(start in (None, token.is_sent_start) for token, (_, start) in zip(doc[1:], before[1:]))


def test_a_sentence_without_a_tree_is_flat_and_says_why(toy):
    doc = pipeline("en", grammar=str(toy))("dogs bark.\n\nbark dogs.\n\ncats bark.\n\n" + "dogs " * 1001)
    assert [s._.parse_status for s in doc.sents] == ["strict", "no reading", "unknown word", "refused"]
    assert edges(doc[:2]) == "dogs<subject<bark bark<ROOT<bark" and (doc[0].pos_, doc[0].tag_) == ("X", "n")
    assert edges(doc[4:7]) == "bark<ROOT<bark dogs<dep<bark .<punct<bark"
    assert_trees(doc)


@pytest.mark.parametrize("options", [{}, {"batch_size": 2}, {"n_process": 2, "batch_size": 1}])
def test_a_pipe_gives_what_single_calls_do(german, options):
    assert list(map(everything, german.pipe(TEXTS, **options))) == [
        everything(german(text)) for text in TEXTS
    ]


def test_pipelines_and_documents_are_saved(german, tmp_path):
    expected = everything(german(TEXTS[0]))
    german.to_disk(tmp_path)
    for nlp in (
        spacy.load(tmp_path),
        pickle.loads(pickle.dumps(german)),
        pipeline("de").from_bytes(german.to_bytes()),
    ):
        assert everything(nlp(TEXTS[0])) == expected
    saved = DocBin(docs=[german(TEXTS[0])], store_user_data=True).to_bytes()
    assert [
        everything(doc) for doc in DocBin(store_user_data=True).from_bytes(saved).get_docs(german.vocab)
    ] == [expected]


def test_a_saved_pipeline_holds_the_users_grammar(tmp_path):
    own = shutil.copytree(FORMATS / "2", tmp_path / "own")
    (own / "more.tsv").write_text("form\tclass\nfoxes\tn pl\n")
    nlp = pipeline(
        "xx", grammar=str(own / "toy.toml"), scores=str(own / "toy.scores"), lexicons=[str(own / "more.tsv")]
    )
    nlp.to_disk(tmp_path / "saved")
    shutil.rmtree(own)
    doc = spacy.load(tmp_path / "saved")("foxes see dogs")
    assert everything(doc) == everything(nlp("foxes see dogs")) and doc[:]._.parse_status == "strict"
    (tmp_path / "saved/valenz/grammar.msgpack").write_bytes(b"\x93\x01")
    with pytest.raises(valenz.Error, match="grammar.msgpack: the saved grammar is damaged"):
        spacy.load(tmp_path / "saved")


def test_a_saved_component_of_format_1():
    nlp = pipeline("en")
    nlp.get_pipe("valenz").from_bytes((FORMATS / "1/grammar.msgpack").read_bytes())
    assert edges(nlp("dogs bark")) == "dogs<subject<bark bark<ROOT<bark"


def test_a_language_without_a_grammar_is_refused():
    with pytest.raises(valenz.Error, match='no built-in grammar for "xx"'):
        pipeline("xx")
