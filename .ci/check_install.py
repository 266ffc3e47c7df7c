"""Install HeliPlanner outside the checkout; there, open the window on a sample, solve and export a PDF.

By default this builds the wheel, and borrows the libraries of the environment that runs it. With a pip
requirement as its argument, such as `git+file:///path/to/clone`, it installs that and all it needs afresh.
"""

import os
import subprocess
import sys
import sysconfig
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]

IN_THE_INSTALL = """
import sys
from pathlib import Path
import heliplanner_gui
from heliplanner_gui.locations import SAMPLES

assert Path(sys.prefix) in Path(heliplanner_gui.__file__).parents, heliplanner_gui.__file__
assert Path(sys.prefix) in SAMPLES.parents, SAMPLES
Path("starter.json").write_bytes((SAMPLES / "starter.json").read_bytes())
"""


def main(requirement: str | None = None) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name).resolve()
        scripts = folder / "env" / ("Scripts" if os.name == "nt" else "bin")
        environment = os.environ | {"QT_QPA_PLATFORM": "offscreen", "HELIPLANNER_STATE": str(folder / "state")}

        def run(*command: str | Path) -> None:
            subprocess.run(command, check=True, cwd=folder, env=environment, timeout=1200)

        venv.create(folder / "env", with_pip=True)
        pip = ("-m", "pip", "--quiet", "--disable-pip-version-check")
        if requirement:
            run(scripts / "python", *pip, "install", requirement)
        else:
            run(sys.executable, *pip, "wheel", "--no-deps", "--no-build-isolation", "--wheel-dir", folder, ROOT)
            run(scripts / "python", *pip, "install", "--no-deps", *folder.glob("*.whl"))
            packages = next((folder / "env").rglob("site-packages"))
            (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"), encoding="utf-8")
        run(scripts / "python", "-c", IN_THE_INSTALL)
        run(scripts / "heliplanner", "solve", "starter.json", "--out", "plan.json", "--seconds", "1")
        run(scripts / "heliplanner", "export", "starter.json", "plan.json", "--out", "briefing.pdf")
        assert (folder / "briefing.pdf").read_bytes().startswith(b"%PDF")
        run(scripts / "python", ROOT / ".ci" / "open_window.py")
    print("The installed copy opens its window, solves and exports.")


if __name__ == "__main__":
    main(*sys.argv[1:])
