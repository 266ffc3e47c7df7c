"""What a few words say of landing, of fuel, and of whether a request still stands."""

from functools import lru_cache
from itertools import takewhile
from typing import Literal

from heliplanner_gui.files.importers.language.statements import Statement, clauses, statement

Access = Literal["hoist", "land", "roof", "doubt"]
Standing = Literal["open", "closed", "full", "doubt"]

ACCESS_SENSES = ("hover", "landing", "ground", "roof", "negation", "hindrance", "possible", "needed", "unsure")


@lru_cache(maxsize=20_000)
def access_in(text: str) -> Access | None:
    """`hoist possible` or `on the roof` gives way to a plain `can land`; `no landing` gives way to nothing."""
    found = {_access(clause, unsure="?" in text) for clause in clauses(text)}
    order: tuple[tuple[str, Access], ...] = (
        ("hoist", "hoist"), ("doubt", "doubt"), ("land", "land"), ("may hoist", "hoist"), ("roof", "roof"),
        ("need not hoist", "land"),
    )  # fmt: skip
    return next((access for said, access in order if said in found), None)


def _access(clause: Statement, unsure: bool) -> str:
    words = [word for word in clause.words if word.means("hover", "landing", "negation", "hindrance")]
    if clause.has("hover") and clause.has("landing"):
        order = "".join("h" if word.means("hover") else "l" if word.means("landing") else "-" for word in words)
        can_do_both = "-" not in order and clause.has("possible") and not clause.has("needed")
        return "land" if order in ("l-h", "lh-") or can_do_both else "hoist"
    if clause.has("hover"):
        if clause.denies:
            return "" if clause.has("possible") else "need not hoist"
        return "may hoist" if clause.has("possible") and not clause.has("needed") else "hoist"
    if clause.has("landing"):
        unread = len(clause.words) == 2 and any(not word.senses and word.number is None for word in clause.words)
        unsure |= unread  # "Landing inadvisable".
        return "hoist" if clause.denies else "doubt" if unsure or clause.has("unsure") else "land"
    if clause.has("ground") and clause.denies:
        return "doubt"
    return "roof" if clause.has("roof") else ""


def has_fuel(text: str) -> bool | None:
    """For an answer in words, such as `Jet A-1` or `ran out`."""
    said = statement(text)
    if said.denies or said.has("closed"):
        return False
    return True if said.has("fuel", "possible") and not said.has("unsure") and "?" not in text else None


@lru_cache(maxsize=20_000)
def standing_of(text: str) -> Standing | None:
    """Closed only if the words can mean nothing else: not `2 rescued`, `moved to the roof` or `road closed`."""
    said = statement(text)
    if said.has("full") and not said.has("negation"):
        return "full"
    if said.has("waiting", "trapped") or (said.has("open") and not said.has("negation", "done", "closed")):
        return "open"
    if said.has("open", "possible") and said.has("negation") and not said.others("open", "negation", "possible"):
        return "closed"
    if not said.has("done", "closed"):
        return "open" if said.has("underway") else None  # "Not assigned" is as open as "assigned".
    if said.has("negation", "needed"):
        return "open"
    clause = next((clause for clause in clauses(text) if clause.has("done", "closed")), said)
    plain = ("done", "closed", "filler", "request", "people", "status", "family")
    subject = any(
        not word.means(*plain) and word.number is None
        for word in takewhile(lambda word: not word.means("agent"), clause.words)
    )
    counted = any(word.number is not None for word in said.words) and said.has("done")
    hedged = said.has("partly", "unsure", "open", "underway", "injured") or "?" in text
    hedged |= clause.has("talk") and clause.has("ended") and not said.has("done")
    obstacle = said.has("things") and not said.has("done")
    return "doubt" if subject or counted or hedged or obstacle else "closed"
