"""The tabs of the bottom dock that list the plan."""

from PySide6.QtWidgets import QSplitter, QWidget

from heliplanner_gui.ui.document import Document
from heliplanner_gui.ui.results.casualties import CASUALTIES
from heliplanner_gui.ui.results.fuel import MARGINS
from heliplanner_gui.ui.results.fuel_chart import FuelChart
from heliplanner_gui.ui.results.hospitals import INTAKES, LANDINGS
from heliplanner_gui.ui.results.trips import TRIPS
from heliplanner_gui.ui.tables.view import TableView


def result_tabs(document: Document) -> list[tuple[str, QWidget]]:
    """Titles and pages. A page does no work until it is shown."""
    return [
        ("Trips", TableView(document, TRIPS)),
        ("Casualties", TableView(document, CASUALTIES)),
        ("Hospitals", _side_by_side(TableView(document, INTAKES), TableView(document, LANDINGS), 45)),
        ("Fuel", _side_by_side(TableView(document, MARGINS), FuelChart(document), 35)),
    ]


def _side_by_side(left: QWidget, right: QWidget, left_percent: int) -> QSplitter:
    splitter = QSplitter(childrenCollapsible=False)
    splitter.addWidget(left)
    splitter.addWidget(right)
    splitter.setSizes([20 * left_percent, 20 * (100 - left_percent)])
    return splitter
