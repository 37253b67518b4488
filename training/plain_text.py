"""Plain German and English from Debian's packages fortunes-de, debian-handbook and wordnet-base."""

import html
import re
from collections.abc import Iterator
from pathlib import Path

# The handbook's folder, and words that tell the language from untranslated passages.
LANGUAGES = {
    "de": ("de-DE", r"\b(der|die|das|und|ist|nicht|ein|eine|zu|den|mit|ich|von|sich|es)\b"),
    "en": ("en-US", r"\b(the|and|is|not|a|to|of|it|you)\b"),
}
PROSE = re.compile(r"""[\w\s.,;:!?"'()%/-]+[.!?"]""")


def paragraphs(root: Path, language: str) -> Iterator[str]:
    for path in sorted(root.glob(f"usr/share/games/fortunes/{language}/*")):
        if path.is_file() and not path.suffix:
            for fortune in path.read_text().split("\n%\n"):
                # The author's name follows two dashes.
                yield re.split(r"\n\s*--", fortune)[0]
    folder, _ = LANGUAGES[language]
    for path in sorted(root.glob(f"usr/share/doc/debian-handbook/html/{folder}/*.html")):
        for markup in re.findall(r'<div class="para">(.*?)</div>', path.read_text(), re.DOTALL):
            yield html.unescape(re.sub(r"<[^>]*>", "", markup))


def examples(root: Path) -> list[str]:
    """WordNet's examples of four words or more, written as sentences. They are everyday English."""
    files = root.glob("usr/share/wordnet/data.*")
    glosses = (line.partition("|")[2] for path in files for line in path.read_text().splitlines())
    quoted = (text.strip() for gloss in glosses for text in re.findall(r'"([^"]+)"', gloss))
    plain = (text for text in quoted if len(text.split()) > 3 and not re.search(r"[`()/]|\.\.\.|--", text))
    return sorted({text[0].upper() + text[1:] + ("" if text[-1] in ".?!" else ".") for text in plain})


def reformed(text: str) -> str:
    """With the commonest words in the German spelling of 1996."""
    return re.sub(r"(\b[Dd]a(?=ß\b)|\b[Mm][uü]|\b[Ll]ä|[Ww]u|\bbi)ß", r"\1ss", text)


def prose(root: Path, language: str) -> list[str]:
    """The paragraphs that are running text, once each. The packages are unpacked in `root`."""
    texts = (" ".join(text.split()) for text in paragraphs(root, language))
    distinct = dict.fromkeys(re.sub("[„“”»«]", '"', text) for text in texts)
    _, telling = LANGUAGES[language]
    return [text for text in distinct if re.search(telling, text) and PROSE.fullmatch(text)]
