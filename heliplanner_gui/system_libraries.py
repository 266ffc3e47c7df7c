"""The Linux system libraries that Qt needs and its wheels do not bring.

Standard library only: `run.py` uses this before anything is installed.
"""

import ctypes
import os
import shutil
import sys
from pathlib import Path
from typing import NamedTuple


class _Packages(NamedTuple):
    debian: str
    arch: str
    window_only: bool = False


_LIBRARIES = {
    "libEGL.so.1": _Packages("libegl1", "libglvnd"),
    "libGL.so.1": _Packages("libgl1", "libglvnd"),
    "libX11.so.6": _Packages("libx11-6", "libx11"),
    "libXcomposite.so.1": _Packages("libxcomposite1", "libxcomposite"),
    "libXdamage.so.1": _Packages("libxdamage1", "libxdamage"),
    "libXext.so.6": _Packages("libxext6", "libxext"),
    "libXfixes.so.3": _Packages("libxfixes3", "libxfixes"),
    "libXrandr.so.2": _Packages("libxrandr2", "libxrandr"),
    "libXtst.so.6": _Packages("libxtst6", "libxtst"),
    "libasound.so.2": _Packages("libasound2", "alsa-lib"),
    "libdbus-1.so.3": _Packages("libdbus-1-3", "dbus"),
    "libexpat.so.1": _Packages("libexpat1", "expat"),
    "libfontconfig.so.1": _Packages("fontconfig", "fontconfig"),
    "libgbm.so.1": _Packages("libgbm1", "mesa"),
    "libglib-2.0.so.0": _Packages("libglib2.0-0", "glib2"),
    "libgssapi_krb5.so.2": _Packages("libgssapi-krb5-2", "krb5"),
    "libnss3.so": _Packages("libnss3", "nss"),
    "libudev.so.1": _Packages("libudev1", "systemd-libs"),
    "libxcb-dri3.so.0": _Packages("libxcb-dri3-0", "libxcb"),
    "libxkbcommon.so.0": _Packages("libxkbcommon0", "libxkbcommon"),
    "libxkbfile.so.1": _Packages("libxkbfile1", "libxkbfile"),
    "libX11-xcb.so.1": _Packages("libx11-xcb1", "libx11", True),
    "libxcb-cursor.so.0": _Packages("libxcb-cursor0", "xcb-util-cursor", True),
    "libxcb-icccm.so.4": _Packages("libxcb-icccm4", "xcb-util-wm", True),
    "libxcb-image.so.0": _Packages("libxcb-image0", "xcb-util-image", True),
    "libxcb-keysyms.so.1": _Packages("libxcb-keysyms1", "xcb-util-keysyms", True),
    "libxcb-randr.so.0": _Packages("libxcb-randr0", "libxcb", True),
    "libxcb-render-util.so.0": _Packages("libxcb-render-util0", "xcb-util-renderutil", True),
    "libxcb-shape.so.0": _Packages("libxcb-shape0", "libxcb", True),
    "libxcb-sync.so.1": _Packages("libxcb-sync1", "libxcb", True),
    "libxcb-xfixes.so.0": _Packages("libxcb-xfixes0", "libxcb", True),
    "libxcb-xkb.so.1": _Packages("libxcb-xkb1", "libxcb", True),
    "libxkbcommon-x11.so.0": _Packages("libxkbcommon-x11-0", "libxkbcommon-x11", True),
}


def missing_libraries(window: bool) -> list[str]:
    """What cannot be loaded, for drawing without a display or, with `window`, for a real window too."""
    if sys.platform != "linux":
        return []
    return [name for name, packages in _LIBRARIES.items() if (window or not packages.window_only) and not _loads(name)]


def install_command(missing: list[str]) -> list[str] | None:
    """The command that installs them, with `sudo` where needed; None on an unknown distribution."""
    if shutil.which("apt-get"):
        command = ["apt-get", "install", "-y", *sorted({_debian_package(name) for name in missing})]
    elif manager := next(filter(shutil.which, ("dnf", "zypper")), None):
        command = [manager, "install", "-y", *(f"{name}()(64bit)" for name in missing)]
    elif shutil.which("pacman"):
        command = ["pacman", "-S", "--needed", "--noconfirm", *sorted({_LIBRARIES[name].arch for name in missing})]
    else:
        return None
    return command if hasattr(os, "geteuid") and os.geteuid() == 0 else ["sudo", *command]


def _debian_package(library: str) -> str:
    """From Debian 13 and Ubuntu 24.04 on, `libasound2` is a virtual package that apt will not choose for."""
    package = _LIBRARIES[library].debian
    if package == "libasound2" and any(Path("/var/lib/dpkg/info").glob("*t64*.list")):
        return package + "t64"
    return package


def _loads(name: str) -> bool:
    try:
        ctypes.CDLL(name)
    except OSError:
        return False
    return True
