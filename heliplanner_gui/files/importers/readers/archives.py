"""Zip files, refused before anything is unpacked if they are too large."""

import io
import zipfile
import zlib
from pathlib import PurePosixPath

from heliplanner_gui.errors import InputError
from heliplanner_gui.files.importers.table import MAX_UNPACKED_BYTES

MAX_MEMBERS = 5_000
_DAMAGED = "The archive is damaged or cut off. Ask for the file again."
_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, NotImplementedError, OverflowError)


def unpack(content: bytes) -> dict[str, bytes]:
    """Each member by its path, without the litter that macOS adds. Raises `InputError`."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
    except _FAULTS:
        raise InputError(_DAMAGED) from None
    members = [member for member in archive.infolist() if not _is_litter(member.filename)]
    size = sum(member.file_size for member in members)
    if size > MAX_UNPACKED_BYTES:
        raise InputError(
            f"It unpacks to {size / 1e6:,.0f} MB; the limit is {MAX_UNPACKED_BYTES // 10**6} MB. "
            "Save only the part you need."
        )
    if len(members) > MAX_MEMBERS:
        raise InputError(f"It holds {len(members):,} files; the limit is {MAX_MEMBERS:,}. Unpack the one you need.")
    if any(member.flag_bits & 1 for member in members):
        raise InputError("The archive has a password. Unpack it first, then import what is inside.")
    if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
        raise InputError("The archive is compressed in an unusual way. Unpack it first, then import what is inside.")
    try:
        # Reading no more than the declared size holds an archive that lies about it to the limit too.
        return {member.filename: archive.open(member).read(member.file_size + 1) for member in members}
    except _FAULTS:
        raise InputError(_DAMAGED) from None


def _is_litter(name: str) -> bool:
    return name.endswith("/") or name.startswith("__MACOSX") or PurePosixPath(name).name.startswith("._")
