"""Head counts in running text: `family of 4`, `5 people, 1 red`, `被困12人，其中重伤2人`."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise, takewhile
from typing import NamedTuple

from heliplanner_gui.files.importers.language.levels import LEVEL_SENSES
from heliplanner_gui.files.importers.language.statements import MOST_LETTERS, Statement, Word, clauses, statement

FAMILY_SIZE = 5
"""Assumed where only families are counted."""

_PARTS = ("adults", "sexes", "part")
_EVERYONE = ("people", "trapped", "waiting", "population", "total")
_NOBODY = ("things", "measure", "gone", "done", "metres", "kilometres", "feet", "miles", "contact", "identifier")
_LABELS = {*LEVEL_SENSES, *_PARTS, *_EVERYONE, *_NOBODY, "injured", "family", "subset", "further", "medium"}
_NEAR = {*_LABELS, "filler", "negation"}
_PEOPLE = Word("", frozenset({"people"}))
_RANGE = re.compile(r"(?<![\d-])\d{1,3} ?(?:-|–|~|～|〜|to|or) ?(\d{1,3})(?![\d-])")
_SUM = re.compile(r"(?<!\d)(\d{1,3}) ?\+ ?(\d{1,3})(?= *$| *[,;(])")
_NO_COUNT = re.compile(r"https?://\S+|\d+[.,]\d+|\+?\d[\d -]{6,}\d|\d{5,}|(?i:\d+(?:st|nd|rd|th)\b)")
_SENTENCE_BREAK = re.compile(r"[;；。\n]|\.(?!\d)")
_MOST_OF_A_PART = 15
"""A larger number after `woman` is her age."""


class Tally(NamedTuple):
    by_level: tuple[tuple[str, int], ...] = ()
    """Each with the words that name its level."""
    unlevelled: int = 0
    """People of no stated level."""
    others: int = 0
    """The rest of a total of which the casualties were named apart."""

    @property
    def people(self) -> int:
        return sum(people for _, people in self.by_level) + self.unlevelled + self.others


@lru_cache(maxsize=20_000)
def tally(text: str, bare: bool = False) -> Tally:
    """With `bare` the text is known to be a head count, so a number needs no word for people beside it."""
    text = _SUM.sub(lambda found: str(int(found[1]) + int(found[2])), _RANGE.sub(r"\1", text[:MOST_LETTERS]))
    levels: Counter[str] = Counter()
    sums: Counter[str] = Counter()
    for sentence in _SENTENCE_BREAK.split(_NO_COUNT.sub(" ", text)):
        label, colon, _ = sentence.replace("：", ":").partition(":")
        if colon and _is_over(statement(label).words) and not any(map(str.isdigit, label)):
            continue  # "Evacuated: 2 red, 1 green".
        _add_up(
            clauses(re.sub(r"[(（]", "(including ", re.sub(r"[+&](?= ?\w)", " and ", sentence))), bare, levels, sums
        )
    hurt = sum(number for words, number in levels.items() if not statement(words).has("unhurt"))
    unlevelled = max(0, sums["injured"] - hurt) + sums["also injured"]
    parts = max(sums["part"] or sums["subset"], (levels.total() + unlevelled) * bool(sums["further"]))
    everyone = max(sums["everyone"], sums["total"], parts + sums["further"]) or sums["family"] * FAMILY_SIZE
    if not (levels or unlevelled):
        return Tally(unlevelled=everyone)
    return Tally(tuple(levels.items()), unlevelled, max(0, everyone - levels.total() - unlevelled))


def _add_up(sentence: Sequence[Statement], bare: bool, levels: Counter[str], sums: Counter[str]) -> None:
    """Each number goes to its level, or to the sum of its kind. Kinds overlap, unless `and` stands between them."""
    within, kind = False, ""
    for clause, named in zip(sentence, _named_alone(sentence, bare), strict=True):
        listing = named or clause.has("plus")
        sums["part"] += named
        for at, number, labels in _labelled_numbers(clause.words):
            within |= any(word.means("including") for word in clause.words[:at])
            joined = not within and any(word.means("plus") for word in clause.words[max(0, at - 1) : at + 1])
            added_to, kind = kind if joined else "", _kind(labels, bare)
            if added_to == "everyone" and kind not in ("", "everyone", "total", "family"):
                sums["everyone"] += number  # "3 people and 2 children".
            if kind == "everyone" and not within:
                number, named = number + named, 0  # "Me and 3 people".
            elif kind in ("level", "injured") and listing and not within:
                sums["part"] += number * any(word.means(*_PARTS) for word in labels)  # "1 injured woman and 2 kids".
            if kind == "level":
                levels[" ".join(word.text for word in labels if word.means(*LEVEL_SENSES, "medium"))] += number
            elif kind == "total" or (within and kind == "everyone"):
                sums["total"] = max(sums["total"], number)
            else:
                sums["also injured" if (added_to, kind) == ("level", "injured") else kind] += number


def _named_alone(sentence: Sequence[Statement], bare: bool) -> Iterator[int]:
    """For each clause, those who are listed with others but have no number: the two of `me, my wife and 3 kids`."""
    if not any(clause.has("individual") for clause in sentence):
        yield from [0] * len(sentence)
        return
    items = [list(_items(clause)) for clause in sentence]
    listed = [sum(_is_one_person(item) or _counts_people(item, bare) for item in clause) for clause in items]
    counted = within = False
    for at, clause in enumerate(sentence):
        within |= clause.has("including")
        opens_list = not counted and len(clause.words) <= 2 and any(listed[at + 1 :])
        yield sum(map(_is_one_person, items[at])) if (listed[at] > 1 or opens_list) and not within else 0
        counted |= any(_counts_people(item, bare) for item in items[at])


def _items(clause: Statement) -> Iterator[Sequence[Word]]:
    """It is cut before each `and` and `with`."""
    cuts = [at for at, word in enumerate(clause.words) if word.means("plus", "along")]
    return (clause.words[start:end] for start, end in pairwise([0, *cuts, len(clause.words)]))


def _is_one_person(item: Sequence[Word]) -> bool:
    at = next((at for at, word in enumerate(item[:4]) if word.means("individual")), None)
    if at is None or _is_over(item) or any(word.number is not None or word.means("negation") for word in item[:at]):
        return False
    return all(word.number is None or word.number > _MOST_OF_A_PART for word in item[at + 1 : at + 2])


def _counts_people(item: Sequence[Word], bare: bool) -> bool:
    return any(number and _kind(labels, bare) for _, number, labels in _labelled_numbers(item))


def _labelled_numbers(words: Sequence[Word]) -> Iterator[tuple[int, int, list[Word]]]:
    """Each number with its place and the words that say what it counts, which stand all before or all after."""
    places = [at for at, word in enumerate(words) if word.number is not None]
    runs = {at: (_run(words[:at][::-1])[:2], _run(words[at + 1 :])) for at in places}
    labels_first = bool(places) and _is_specific(runs[places[0]][0]) and not _is_specific(runs[places[-1]][1])
    for at, (before, after) in runs.items():
        number = words[at].number or 0
        if not (before or after) and words[at + 1 :] and words[at + 1].means("roof"):
            labels = [_PEOPLE]
        elif not after and before and before[0].means("individual") and words[at - 1].means("along"):
            continue  # "Man with 2 fractures".
        elif after and after[0].means(*_NOBODY):
            labels = after[:1]
        elif (labels_first and _is_specific(before)) or not after:
            labels = [word for word in before[::-1] if not word.means("medium")]
            if len(labels) > 1 and at != places[0]:
                labels = labels[-1:]  # The word before that belongs to the previous number.
            if labels and labels[-1].means("family"):
                labels = [_PEOPLE]
            elif number > _MOST_OF_A_PART and labels and labels[-1].means("sexes"):
                continue
        else:
            labels = after[:1] if at != places[-1] and after[0].text > "\u3040" else after
            labels = before + labels if _is_over(before) and at == places[0] else labels
        yield at, number, labels


def _run(words: Sequence[Word]) -> list[Word]:
    """The labels that follow one another, up to a preposition or any other word."""
    near = list(takewhile(lambda word: word.number is None and word.senses & _NEAR, words[:5]))
    if not near:
        return []
    first = next((at for at, word in enumerate(near) if word.senses & _LABELS), len(near))
    run = list(takewhile(lambda word: word.senses & _LABELS, near[first:]))
    if not run or (first and run[0].means("things", "measure")):
        return []  # "3 in the house".
    helped = [word for word in near[first + len(run) :] if word.means("done", "gone", "waiting", "negation")]
    return run + helped + [word for word in near[:first] if word.means("negation")]


def _is_specific(labels: Sequence[Word]) -> bool:
    return any(word.means(*LEVEL_SENSES, *_PARTS, "injured", "gone", "done") for word in labels)


def _is_over(labels: Sequence[Word]) -> bool:
    waiting = any(word.means("waiting", "negation", "needed") for word in labels)
    return any(word.means("gone") or (word.means("done") and not waiting) for word in labels)


def _kind(labels: Sequence[Word], bare: bool) -> str:
    def named(*senses: str) -> bool:
        return any(word.means(*senses) for word in labels)

    if not labels:
        return "everyone" if bare else ""
    objects = named("things") and not named("people", "injured", *_PARTS)  # "2 red cars".
    if _is_over(labels) or objects or (labels[0].means(*_NOBODY) and not labels[0].means("done")):
        return ""
    if labels[0].means("family") and not labels[0].means("people"):
        return "family"
    if named(*LEVEL_SENSES) or labels[0].means("medium"):
        return "level"
    kinds = {
        "injured": ("injured",),
        "part": _PARTS,
        "subset": ("subset",),
        "total": ("total",),
        "further": ("further",),
    }
    return next((kind for kind, senses in kinds.items() if named(*senses)), "everyone")
