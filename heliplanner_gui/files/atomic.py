"""Writing a file so that a crash or a full disk leaves either the old one or the new one, whole."""

import os
import secrets
import shutil
import time
from contextlib import suppress
from pathlib import Path

from heliplanner_gui.errors import InputError

_REPLACE_ATTEMPTS = 10


def backup_path(path: Path) -> Path:
    return path.with_name(path.name + ".bak")


def write_atomically(path: Path, content: bytes, *, keep_previous: bool = False) -> None:
    """With `keep_previous`, what was there goes to `backup_path`. Raises `InputError`, naming the cause."""
    target = Path(os.path.realpath(path))
    scratch = target.with_name(f".{target.name[:50]}.{secrets.token_hex(4)}.tmp")
    try:
        if target.exists() and not target.is_file():
            raise InputError(f"Cannot write {path}: it is not an ordinary file. Choose another name.")
        if target.exists() and not os.access(target, os.W_OK):
            raise InputError(f"Cannot write {path}: the file is read-only. Choose another name.")
        with scratch.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            with suppress(OSError):  # Memory sticks and network shares may have no permissions to copy.
                shutil.copymode(target, scratch)
            if keep_previous:
                write_atomically(backup_path(target), target.read_bytes())
        _replace(scratch, target)
    except OSError as error:
        cause = error.strerror or str(error)
        raise InputError(f"Cannot write {path}: {cause}. Nothing was changed; try another folder or disk.") from None
    finally:
        with suppress(OSError):
            scratch.unlink()


def _replace(scratch: Path, target: Path) -> None:
    """Windows refuses while a virus scanner or indexer has the target open, which soon passes."""
    for attempts_left in reversed(range(_REPLACE_ATTEMPTS)):
        try:
            os.replace(scratch, target)
            return
        except PermissionError:
            if not attempts_left:
                raise
            time.sleep(0.05)
