"""Driving the window's tables and lists as a user does."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

Key = Qt.Key
CONTROL = Qt.KeyboardModifier.ControlModifier


def shown(qtbot, widget, width=340, height=460):
    qtbot.addWidget(widget)
    widget.resize(width, height)
    with qtbot.waitActive(widget):
        widget.show()
        widget.activateWindow()
    return widget


def headings(view):
    return [view.source.headerData(number, Qt.Orientation.Horizontal) for number in view.shown_columns()]


def column_of(view, title):
    return [column.title for column in view.source.columns].index(title)


def texts(view, title):
    """One column, as it is drawn."""
    return [view.source.index(row, column_of(view, title)).data() for row in range(view.source.rowCount())]


def click(view, row, title, modifier=Qt.KeyboardModifier.NoModifier):
    index = view.source.index(row, column_of(view, title))
    view.scrollTo(index)
    view.setFocus()
    QTest.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, modifier, view.visualRect(index).center())


def click_heading(view, title):
    header, section = view.headings, column_of(view, title)
    point = header.rect().center()
    point.setX(header.sectionViewportPosition(section) + header.sectionSize(section) // 2)
    QTest.mouseClick(header.viewport(), Qt.MouseButton.LeftButton, pos=point)


def press(*keys, modifier=Qt.KeyboardModifier.NoModifier):
    """Keys and text, each to whatever has the focus by then."""
    for key in keys:
        for stroke in key if isinstance(key, str) else [key]:
            QTest.keyClick(QApplication.focusWidget(), stroke, modifier)


def enter(view, row, title, text):
    click(view, row, title)
    press(text, Key.Key_Return)


def paste(text):
    QApplication.clipboard().setText(text)
    press(Key.Key_V, modifier=CONTROL)


def retype(field, text):
    field.line.setFocus()
    field.line.selectAll()
    press(Key.Key_Delete, text)


def entries(menu):
    """A menu's entries by their text, once it has filled itself."""
    menu.aboutToShow.emit()
    return {action.text(): action for action in menu.actions()}
