"""What Qt WebEngine must be told before the application exists."""

import os

_CHROMIUM_FLAGS = (
    "--disable-gpu",
    "--disable-gpu-compositing",
    "--disable-background-networking",
    "--disable-features=SpareRendererForSitePerProcess",
    "--log-level=3",
)


def prepare_web_engine() -> None:
    """The map is drawn in software: it needs no OpenGL, no driver can crash it, and it takes less memory."""
    flags = os.environ.get("QTWEBENGINE_CHROMIUM_FLAGS", "").split()
    os.environ["QTWEBENGINE_CHROMIUM_FLAGS"] = " ".join(dict.fromkeys([*_CHROMIUM_FLAGS, *flags]))
    os.environ.setdefault("QT_QUICK_BACKEND", "software")
    os.environ.setdefault("QT_XCB_GL_INTEGRATION", "none")  # Or WebEngine loads the driver just to ask its name.
    if hasattr(os, "geteuid") and os.geteuid() == 0:  # Chromium refuses to run its sandbox as root.
        os.environ["QTWEBENGINE_DISABLE_SANDBOX"] = "1"
