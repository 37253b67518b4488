#!/usr/bin/env python3
"""Time and memory against the length of a run-on sentence, up to the limit on words.

The sentence repeats one clause with a conjunction, so it has very many readings. Prints a table and
draws docs/images/lengths.svg. Needs Debian's time.
"""

import argparse
import json
import math
import subprocess
from pathlib import Path
from typing import NamedTuple

import public

CLAUSES = {
    "en": "the old man saw a dog in the park with Mary and",
    "de": "der alte Mann sah einen Hund in dem Park mit Maria und",
}
QUESTIONS = {
    "first reading": ["--fragments", "--count", "--max=1", "--time-limit=5"],
    "best tree": ["--best=1"],
}
REPEATS = [1, 2, 4, 6, 12, 25, 50, 83]
COLOURS = {"en": "#0b62a4", "de": "#c2570c"}
# The axes are logarithmic. Each of these spans a panel.
WORDS, SECONDS, MEGABYTES = (1, 3), (-2, 2), (1, 3)
WIDTH, HEIGHT, LEFT, TOP = 280, 200, 50, 30


class Point(NamedTuple):
    words: int
    seconds: float
    megabytes: float
    outcome: str


def measure(valenz: Path, language: str, repeats: int, options: list[str]) -> Point:
    words = (CLAUSES[language].split() * repeats)[:-1]
    parse = [str(valenz), "parse", "-g", language, "--jobs=1", "--format=json", *options]
    command = ["time", "--quiet", "--format=%U %S %M", *parse, " ".join(words)]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    result = json.loads(run.stdout)
    user, system, kilobytes = map(float, run.stderr.split()[-3:])
    outcome = "" if result["count"] else result.get("stopped", "none")
    return Point(len(words), user + system, kilobytes / 1024, outcome)


def share(value: float, powers: tuple[int, int]) -> float:
    return (math.log10(max(value, 10.0 ** powers[0])) - powers[0]) / (powers[1] - powers[0])


def style(language: str, question: str) -> str:
    dashes = ' stroke-dasharray="5 3"' if question == "best tree" else ""
    return f'stroke="{COLOURS[language]}" stroke-width="1.5" fill="none"{dashes}'


def panel(curves: dict[tuple[str, str], list[Point]], column: str, powers: tuple[int, int]) -> str:
    def place(words: float, value: float) -> tuple[int, int]:
        return round(WIDTH * share(words, WORDS)), round(HEIGHT * (1 - share(value, powers)))

    parts = [f'<text y="-12" font-weight="bold">{column} against words</text>']
    for power in range(powers[0], powers[1] + 1):
        _, y = place(1, 10.0**power)
        parts.append(f'<path d="M0 {y}H{WIDTH}" stroke="#ddd"/>')
        parts.append(f'<text x="-6" y="{y + 4}" text-anchor="end">{10.0**power:g}</text>')
    for words in (10, 30, 100, 300, 1000):
        x, _ = place(words, 1)
        parts.append(f'<text x="{x}" y="{HEIGHT + 16}" text-anchor="middle">{words}</text>')
    for (language, question), points in curves.items():
        places = [place(point.words, getattr(point, column)) for point in points]
        line = " ".join(f"{x},{y}" for x, y in places)
        parts.append(f'<polyline points="{line}" {style(language, question)}/>')
        for (x, y), point in zip(places, points, strict=True):
            fill = "white" if point.outcome else COLOURS[language]
            parts.append(f'<circle cx="{x}" cy="{y}" r="3" fill="{fill}" stroke="{COLOURS[language]}"/>')
    return "\n".join(parts)


def picture(curves: dict[tuple[str, str], list[Point]]) -> str:
    size = f'width="{2 * (WIDTH + LEFT) + 30}" height="{HEIGHT + TOP + 55}"'
    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="12">']
    parts.append('<rect width="100%" height="100%" fill="white"/>')
    for index, (column, powers) in enumerate([("seconds", SECONDS), ("megabytes", MEGABYTES)]):
        left = LEFT + index * (WIDTH + LEFT + 10)
        parts.append(f'<g transform="translate({left} {TOP})">\n{panel(curves, column, powers)}\n</g>')
    for index, (language, question) in enumerate(curves):
        x, y = LEFT + 150 * index, HEIGHT + TOP + 40
        parts.append(f'<path d="M{x} {y}h24" {style(language, question)}/>')
        parts.append(f'<text x="{x + 30}" y="{y + 4}">{language}, {question}</text>')
    return "\n".join([*parts, "</svg>\n"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--valenz", type=Path, default=Path("target/release/valenz"))
    parser.add_argument("--output", type=Path, default=public.ROOT / "docs/images/lengths.svg")
    args = parser.parse_args()
    curves = {
        (language, question): [measure(args.valenz, language, repeats, options) for repeats in REPEATS]
        for language in CLAUSES
        for question, options in QUESTIONS.items()
    }
    print("| Words |", " | ".join(", ".join(name) for name in curves), "|\n|--:|" + "--:|" * len(curves))
    for row in zip(*curves.values(), strict=True):
        cells = (f"{p.seconds:.2f} s, {p.megabytes:.0f} MB, {p.outcome}".strip(", ") for p in row)
        print(f"| {row[0].words} |", " | ".join(cells), "|")
    args.output.write_text(picture(curves))


if __name__ == "__main__":
    main()
