"""Plain German from Debian's packages fortunes-de and debian-handbook."""

import html
import re
from collections.abc import Iterator
from pathlib import Path

GERMAN = re.compile(r"\b(der|die|das|und|ist|nicht|ein|eine|zu|den|mit|ich|von|sich|es)\b")
PROSE = re.compile(r"""[\w\s.,;:!?"'()%/-]+[.!?"]""")


def paragraphs(root: Path) -> Iterator[str]:
    for path in sorted(root.glob("usr/share/games/fortunes/de/*")):
        if path.is_file() and not path.suffix:
            for fortune in path.read_text().split("\n%\n"):
                # The author's name follows two dashes.
                yield re.split(r"\n\s*--", fortune)[0]
    for path in sorted(root.glob("usr/share/doc/debian-handbook/html/de-DE/*.html")):
        for markup in re.findall(r'<div class="para">(.*?)</div>', path.read_text(), re.DOTALL):
            yield html.unescape(re.sub(r"<[^>]*>", "", markup))


def prose(root: Path) -> list[str]:
    """The paragraphs that are running text, once each. The packages are unpacked in `root`."""
    texts = (" ".join(text.split()) for text in paragraphs(root))
    distinct = dict.fromkeys(re.sub("[„“”»«]", '"', text) for text in texts)
    return [text for text in distinct if GERMAN.search(text) and PROSE.fullmatch(text)]
