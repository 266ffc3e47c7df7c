"""`heliplanner [SCENARIO]`: open the window, or say why it cannot open and what to do instead."""

import os
import shlex
import sys
from pathlib import Path
from typing import NoReturn

from heliplanner_gui.cli import status
from heliplanner_gui.errors import InputError
from heliplanner_gui.locations import SAMPLES
from heliplanner_gui.system_libraries import install_command, missing_libraries


def open_window(path: Path | None) -> int:
    """Returns the exit status. Raises `InputError` if there can be no window."""
    if path is not None and not os.path.exists(path):
        raise InputError(f"There is no file or command {str(path)!r}. `heliplanner --help` lists the commands.")
    if not _has_display():
        raise InputError(f"There is no display to open the window on.\n{_way_out(path)}")
    try:
        from heliplanner_gui.ui import application
    except ImportError as error:
        cause = _lacking(window=True) or f"Qt cannot be loaded ({error}). Install HeliPlanner again."
        raise InputError(f"{cause}\n{_way_out(path)}") from None

    def give_up(complaints: list[str]) -> NoReturn:
        print(f"heliplanner: {_why_qt_failed(complaints)}\n{_way_out(path)}", file=sys.stderr, flush=True)
        os._exit(status.BAD_INPUT)

    application.create(give_up)
    if lacking := _lacking(window=False):
        print(f"heliplanner: The map may not start. {lacking}", file=sys.stderr)
    return application.run(path)


def _has_display() -> bool:
    if sys.platform in ("win32", "darwin"):
        return True
    platform = os.environ.get("QT_QPA_PLATFORM", "")
    needs_none = platform and not platform.startswith(("xcb", "wayland"))
    return bool(needs_none or os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"))


def _lacking(window: bool) -> str:
    missing = missing_libraries(window)
    if not missing:
        return ""
    command = install_command(missing)
    remedy = f"Install them with:\n  {shlex.join(command)}" if command else "Install them with your package manager."
    return f"Qt needs system libraries that are missing: {', '.join(missing)}.\n{remedy}"


def _why_qt_failed(complaints: list[str]) -> str:
    """Qt blames xcb-cursor whatever went wrong, so its own words are the last resort."""
    said = [line for line in complaints if "xcb-cursor" not in line]
    if any("could not connect to display" in line or "Failed to create wl_display" in line for line in said):
        display = os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")
        return f"There is no display to open the window on: {display!r} does not answer, or refuses this user."
    if any("Could not find the Qt platform plugin" in line for line in said) and os.environ.get("QT_QPA_PLATFORM"):
        return f"Qt has no platform {os.environ['QT_QPA_PLATFORM']!r}. Unset QT_QPA_PLATFORM."
    return _lacking(window=True) or f"The window cannot open. Qt says: {' '.join(said).strip()}"


def _way_out(path: Path | None) -> str:
    scenario = str(path or SAMPLES / "wenzhou.json")
    quoted = f'"{scenario}"' if os.name == "nt" else shlex.quote(scenario)
    return f"To plan without a window:\n  heliplanner solve {quoted} --out plan.json"
