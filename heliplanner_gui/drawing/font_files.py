"""The Noto fonts that come with HeliPlanner's dependencies, by the letters that need them. This needs no Qt."""

import re
import unicodedata
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path

BEYOND_EUROPE = re.compile("[^\x00-\u052f\u1e00-\u2cff]")
"""Every machine's own sans has the letters in these ranges: Latin, Greek and Cyrillic."""

_SCRIPTS = "manimgx_fonts"


def font_files_for(text: str) -> list[Path]:
    """Noto Sans for each script in the text, but for Chinese, Japanese and Korean: see `cjk_font_file`."""
    return sorted({path for letter in set(BEYOND_EUROPE.findall(text)) if (path := _font_file_of(letter))})


def cjk_font_file() -> Path | None:
    folder = _folder_of("noto_cjk_sans_jp_regular")
    return folder / "NotoSansCJKjp-Regular.otf" if folder else None


@lru_cache(maxsize=4096)
def _font_file_of(letter: str) -> Path | None:
    """A letter's name in Unicode begins with that of its script, and so does the name of its font."""
    script, folder = unicodedata.name(letter, "none").split()[0].title(), _folder_of(_SCRIPTS)
    path = folder / f"NotoSans{script}[wght].ttf" if folder else None
    return path if path and path.is_file() else None


@cache
def _folder_of(package: str) -> Path | None:
    spec = find_spec(package)
    return Path(spec.origin).parent if spec and spec.origin else None
