"""Reading a file of unknown size without running out of memory."""

from pathlib import Path

from heliplanner_gui.errors import InputError


def read_capped(path: Path, most_bytes: int) -> bytes:
    """Raises `InputError`; the caller names the file."""
    try:
        if path.is_dir():
            raise InputError("This is a folder. Choose a file inside it.")
        with path.open("rb") as file:
            content = file.read(most_bytes + 1)
    except OSError as error:
        raise InputError(f"Cannot read it: {error.strerror or error}.") from None
    if len(content) > most_bytes:
        raise InputError(f"It is larger than the limit of {most_bytes // 10**6} MB. Save only the part you need.")
    return content
