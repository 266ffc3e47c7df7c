"""`python -m heliplanner_gui` is `heliplanner`."""

from heliplanner_gui.cli.main import main

if __name__ == "__main__":
    raise SystemExit(main())
