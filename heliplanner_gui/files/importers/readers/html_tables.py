"""Tables in HTML: web systems' "Excel" downloads, and the attributes inside KML descriptions."""

from dataclasses import dataclass, field
from html.parser import HTMLParser

from heliplanner_gui.files.importers.table import MAX_COLUMNS, Table, cell_text, check_size

_MAX_ROW_SPAN = 200


def read_html_tables(text: str) -> list[Table]:
    parser = _Parser()
    try:
        parser.feed(text)
        parser.close()
    except AssertionError:  # How the parser refuses a malformed declaration.
        return []
    return [
        Table(f"Table {number}", [[cell_text(cell) for cell in row] for row in found.rows], merged=found.merged())
        for number, found in enumerate(parser.tables, 1)
    ]


@dataclass
class _Found:
    rows: list[list[str]] = field(default_factory=list)
    covers: dict[tuple[int, int], tuple[int, int]] = field(default_factory=dict)
    in_cell: bool = False

    def merged(self) -> dict[tuple[int, int], str]:
        return {at: cell_text(self.rows[row][column]) for at, (row, column) in self.covers.items()}

    def start_cell(self, down: int, across: int) -> None:
        top, row = len(self.rows) - 1, self.rows[-1]
        while (top, len(row)) in self.covers:
            row.append("")
        check_size(top + down, len(row) + across)
        if down * across > 1:
            self.covers |= {(top + i, len(row) + j): (top, len(row)) for i in range(down) for j in range(across)}
        row.append("")
        self.in_cell = True


class _Parser(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.tables: list[_Found] = []
        self._open: list[_Found] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "table":
            self.tables.append(_Found())
            self._open.append(self.tables[-1])
        elif tag == "tr" and self._open:
            self._open[-1].rows.append([])
            self._open[-1].in_cell = False
        elif tag in ("td", "th") and self._open and self._open[-1].rows:
            spans = {key: int(value) or 1 for key, value in attrs if value and value.isdecimal() and len(value) < 6}
            down, across = spans.get("rowspan", 1), spans.get("colspan", 1)
            self._open[-1].start_cell(min(down, _MAX_ROW_SPAN), min(across, MAX_COLUMNS))
        elif tag in ("br", "p", "div"):
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag == "table" and self._open:
            self._open.pop()
        elif tag in ("td", "th") and self._open:
            self._open[-1].in_cell = False

    def handle_data(self, data: str) -> None:
        if self._open and self._open[-1].in_cell:
            self._open[-1].rows[-1][-1] += data
