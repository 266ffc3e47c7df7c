"""Where there can be no window, the command says why and what to do, and Qt aborts nothing."""

import socket
import sys
import threading

import pytest

from heliplanner_gui.cli.main import main
from heliplanner_gui.system_libraries import missing_libraries
from tests.support.window import python

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Windows and macOS always have a display")

NO_DISPLAY = {"DISPLAY": None, "WAYLAND_DISPLAY": None, "QT_QPA_PLATFORM": None, "XDG_SESSION_TYPE": None}
X11_FIRST_PORT = 6000


def refusal(**environment):
    process = python("-m", "heliplanner_gui", **NO_DISPLAY | environment)
    try:
        errors = process.communicate(timeout=120)[1]
    finally:
        process.kill()
    assert process.returncode == 2 and "heliplanner solve" in errors and "Traceback" not in errors, errors
    return errors


@pytest.fixture
def dead_display():
    """An X server that hangs up on everyone."""
    with socket.create_server(("127.0.0.1", 0)) as server:

        def hang_up():
            try:
                while True:
                    server.accept()[0].close()
            except OSError:
                return

        threading.Thread(target=hang_up, daemon=True).start()
        yield f"127.0.0.1:{server.getsockname()[1] - X11_FIRST_PORT}"
        server.shutdown(socket.SHUT_RDWR)


def test_with_no_display_it_gives_the_solve_command():
    assert "no display" in refusal()


def test_a_dead_display_is_named(dead_display):
    missing = missing_libraries(window=True)
    assert (missing[0] if missing else f"{dead_display!r} does not answer") in refusal(DISPLAY=dead_display)


@pytest.mark.parametrize("library", ["libxcb-cursor.so.0", "libEGL.so.1"])
def test_a_library_that_does_not_load_is_named_with_how_to_install_it(tmp_path, dead_display, library):
    (tmp_path / library).write_bytes(b"")
    errors = refusal(DISPLAY=dead_display, LD_LIBRARY_PATH=str(tmp_path))
    assert library in errors and "Install them with" in errors


def test_an_unknown_platform_is_named():
    assert "Unset QT_QPA_PLATFORM" in refusal(QT_QPA_PLATFORM="nonsense")


def test_a_mistyped_command_or_file_opens_no_window(capsys):
    assert main(["slove"]) == 2
    assert "no file or command 'slove'" in capsys.readouterr().err
