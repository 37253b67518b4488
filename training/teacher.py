#!/usr/bin/env python3
"""Annotates plain text with a pretrained encoder that is tuned on a treebank.

The result is model-labelled CoNLL-U, which `valenz train` takes as one more treebank.
Needs `pip install torch transformers`.
"""

import argparse
import random
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import torch
import transformers

ENCODER = "FacebookAI/xlm-roberta-base"
# The upper layers know less of syntax, and cost as much.
LAYERS = 8
BATCH_WORDS = 400
VIEW = 256
FORM, UPOS, FEATS, HEAD, DEPREL = 1, 3, 5, 6, 7

Sentence = list[list[str]]


def read(path: Path) -> list[Sentence]:
    blocks = (block.split("\n") for block in path.read_text().strip().split("\n\n"))
    rows = ([line.split("\t") for line in block] for block in blocks)
    return [[row for row in block if row[0].isdigit()] for block in rows]


def batches(sentences: list[Sentence], words: int, rng: random.Random) -> list[list[Sentence]]:
    """Random groups of sentences of similar length."""
    groups: list[list[Sentence]] = [[]]
    for sentence in sorted(sentences, key=lambda s: len(s) + 4 * rng.random()):
        if sum(map(len, groups[-1])) >= words:
            groups.append([])
        groups[-1].append(sentence)
    rng.shuffle(groups)
    return groups


class Teacher:
    """A biaffine parser and tagger. The root is its own head."""

    def __init__(self, treebank: list[Sentence]) -> None:
        rows = [row for sentence in treebank for row in sentence]
        self.tags = sorted({(row[UPOS], row[FEATS]) for row in rows})
        self.labels = sorted({row[DEPREL] for row in rows})
        self.tokenizer = transformers.AutoTokenizer.from_pretrained(ENCODER)
        self.encoder = transformers.AutoModel.from_pretrained(ENCODER, num_hidden_layers=LAYERS)
        self.encoder.embeddings.requires_grad_(False)
        # A tag's score is the sum of those of its category and its features.
        split = [{upos, *feats.split("|")} for upos, feats in self.tags]
        parts = sorted(set().union(*split))
        self.tag_parts = torch.tensor([[float(part in tag) for tag in split] for part in parts])
        width, linear = self.encoder.config.hidden_size, torch.nn.Linear
        self.top = torch.nn.ModuleDict(
            {
                "dropout": torch.nn.Dropout(0.2),
                "parts": linear(2 * width, len(parts)),
                "views": linear(2 * width, 4 * VIEW),
                "query": linear(VIEW, VIEW),
                "offsets": linear(VIEW, 41),
                "labels": linear(VIEW, len(self.labels)),
            }
        )

    def score(self, batch: list[Sentence]) -> Iterator[tuple[Any, Any, Any]]:
        """For each sentence: the scores of tags and of heads, and the two ends of an edge."""
        forms = [[row[FORM] for row in sentence] for sentence in batch]
        pieces = self.tokenizer(forms, is_split_into_words=True, padding=True, return_tensors="pt")
        with torch.autocast("cpu", torch.bfloat16):
            states = self.encoder(**pieces).last_hidden_state
        for index, sentence in enumerate(batch):
            owners = pieces.word_ids(index)
            last = {word: at for at, word in enumerate(owners)}
            first = {word: at for at, word in reversed(list(enumerate(owners)))}
            ends = [[first.get(word, 0), last.get(word, 0)] for word in range(len(sentence))]
            words = self.top["dropout"](states[index][torch.tensor(ends)].flatten(1).float())
            dependent, head, *edge = self.top["views"](words).chunk(4, 1)
            places = torch.arange(len(sentence))
            offsets = (places[None] - places[:, None]).clamp(-20, 20) + 20
            heads = self.top["query"](dependent.relu()) @ head.relu().T / VIEW**0.5
            heads = heads + self.top["offsets"](dependent.relu()).gather(1, offsets)
            yield self.top["parts"](words) @ self.tag_parts, heads, edge

    def label_scores(self, edge: Any, heads: Any) -> Any:
        return self.top["labels"]((edge[0] + edge[1][heads]).relu())

    def loss(self, batch: list[Sentence]) -> Any:
        total: Any = 0
        for sentence, (tags, heads, edge) in zip(batch, self.score(batch)):
            right = [(int(row[HEAD]) or int(row[0])) - 1 for row in sentence]
            for scores, wanted in (
                (tags, [self.tags.index((row[UPOS], row[FEATS])) for row in sentence]),
                (heads, right),
                (self.label_scores(edge, right), [self.labels.index(r[DEPREL]) for r in sentence]),
            ):
                total += torch.nn.functional.cross_entropy(
                    scores, torch.tensor(wanted), reduction="sum"
                )
        return total / BATCH_WORDS

    def train(self, treebank: list[Sentence], epochs: int) -> None:
        rng = random.Random(1)
        tuned = [weights for weights in self.encoder.parameters() if weights.requires_grad]
        groups = [{"params": tuned, "lr": 1e-4}, {"params": self.top.parameters(), "lr": 1.5e-3}]
        optimiser = torch.optim.AdamW(groups, betas=(0.9, 0.98), fused=True)
        steps = [batch for _ in range(epochs) for batch in batches(treebank, BATCH_WORDS, rng)]
        schedule = transformers.get_linear_schedule_with_warmup(
            optimiser, len(steps) // 15, len(steps)
        )
        self.encoder.train()
        for step, batch in enumerate(steps):
            loss = self.loss(batch)
            loss.backward()
            torch.nn.utils.clip_grad_norm_(tuned, 1.0)
            optimiser.step()
            schedule.step()
            optimiser.zero_grad()
            if step % 20 == 0:
                print(f"step {step} of {len(steps)}: loss {loss.item():.2f}", file=sys.stderr)
        self.encoder.eval()
        self.top.eval()

    def annotate(self, sentences: list[Sentence]) -> Iterator[Sentence]:
        """Leaves out the sentences whose likeliest heads form no tree."""
        for batch in batches(sentences, 4 * BATCH_WORDS, random.Random(1)):
            for sentence, (tags, scores, edge) in zip(batch, self.score(batch)):
                heads = scores.argmax(1).tolist()
                labels = self.label_scores(edge, heads).argmax(1).tolist()
                rows = []
                for word, (row, tag) in enumerate(zip(sentence, tags.argmax(1).tolist())):
                    upos, feats = self.tags[tag]
                    head = 0 if heads[word] == word else heads[word] + 1
                    label = self.labels[labels[word]]
                    rows.append([*row[:2], "_", upos, "_", feats, str(head), label, "_", "_"])
                if is_tree(heads):
                    yield rows


def is_tree(heads: list[int]) -> bool:
    tops = heads
    for _ in heads:
        tops = [heads[top] for top in tops]
    return len(set(tops)) == 1


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("treebank", type=Path)
    options.add_argument("text", type=Path, help="CoNLL-U; only the forms are read")
    options.add_argument("output", type=Path)
    options.add_argument("--epochs", type=int, default=12)
    args = options.parse_args()
    torch.manual_seed(1)
    treebank = read(args.treebank)
    teacher = Teacher(treebank)
    teacher.train(treebank, args.epochs)
    with torch.no_grad():
        sentences = list(teacher.annotate(read(args.text)))
    args.output.write_text("".join("\n".join(map("\t".join, s)) + "\n\n" for s in sentences))


if __name__ == "__main__":
    main()
