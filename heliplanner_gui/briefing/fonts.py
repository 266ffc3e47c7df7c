"""Fonts for drawings: with no display, and on a machine that has none for Chinese, Japanese or Korean."""

import os
import sys
from collections.abc import Iterable
from functools import cache
from importlib.resources import files
from pathlib import Path

from PySide6.QtGui import QFont, QFontDatabase, QTextLayout
from PySide6.QtWidgets import QApplication

_SANS = ("Segoe UI", "Helvetica Neue", "Noto Sans", "Arial", "Liberation Sans", "Nimbus Sans", "DejaVu Sans")
_CHINESE = ("Microsoft YaHei", "PingFang SC", "Noto Sans CJK SC")


def ensure_application() -> None:
    """Qt draws text only once there is an application. Outside the window, make one that needs no display."""
    if QApplication.instance() is None:
        if sys.platform == "win32":  # There the offscreen platform looks for fonts in this folder alone.
            os.environ.setdefault("QT_QPA_FONTDIR", str(Path(os.environ.get("WINDIR", "C:/Windows")) / "Fonts"))
        QApplication(["heliplanner", "-platform", "offscreen"])


@cache
def install_fallback_font() -> tuple[str, ...]:
    """Add Noto Sans CJK, which has Latin letters too, unless the machine has such a font. Returns its families."""
    if installed := tuple(family for family in _CHINESE if QFontDatabase.hasFamily(family)):
        return installed
    try:
        path = files("noto_cjk_sans_jp_regular") / "NotoSansCJKjp-Regular.otf"
    except ModuleNotFoundError:
        return ()
    return tuple(QFontDatabase.applicationFontFamilies(QFontDatabase.addApplicationFont(str(path))))


def paper_font() -> QFont:
    """Unhinted, so that text measures the same at any resolution."""
    font = QFont([*(family for family in _SANS if QFontDatabase.hasFamily(family)), *install_fallback_font()])
    font.setStyleHint(QFont.StyleHint.SansSerif)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font


def unprintable(texts: Iterable[str]) -> list[str]:
    """The texts with a letter that no font on this machine has."""
    font = paper_font()
    return [text for text in dict.fromkeys(texts) if _lacks_a_glyph(text, font)]


def _lacks_a_glyph(text: str, font: QFont) -> bool:
    layout = QTextLayout(text, font)
    layout.beginLayout()
    layout.createLine()
    layout.endLayout()
    return any(0 in run.glyphIndexes() for run in layout.glyphRuns())
