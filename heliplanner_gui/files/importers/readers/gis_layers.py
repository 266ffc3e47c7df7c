"""Shapefiles and GeoPackages, through GDAL."""

import tempfile
import warnings
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from heliplanner_gui.errors import InputError
from heliplanner_gui.files.importers.geometry import shape_from_wkb
from heliplanner_gui.files.importers.readers.decoding import decode
from heliplanner_gui.files.importers.table import MAX_ROWS, Table, cell_text, check_size, records_table

SHAPEFILE_PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg")
SHAPEFILE_MAGIC = b"\x00\x00\x27\x0a"
_MISSING = {
    ".dbf": "There is no .dbf file beside the shapefile, so it has no names or head counts.",
    ".prj": "There is no .prj file beside the shapefile, so its coordinates are taken as WGS84 degrees.",
}


def read_shapefile(name: str, parts: Mapping[str, bytes], encoding: str | None) -> list[Table]:
    """`parts` are the files' contents by ending. Raises `InputError`."""
    for ending in (".shp", ".shx"):
        if not parts.get(ending, b"").startswith(SHAPEFILE_MAGIC):
            raise InputError(f"{name}{ending} is missing or damaged. A shapefile needs its .shp, .shx, .dbf and .prj.")
    undeclared = encoding is not None or ".cpg" not in parts
    files = {f"layer{ending}": content for ending, content in parts.items()}
    (table,) = _read_layers(files, "layer.shp", "ISO-8859-1" if undeclared else None)
    table = _decoded(table, encoding) if undeclared else table
    missing = tuple(warning for ending, warning in _MISSING.items() if ending not in parts)
    return [replace(table, name=cell_text(name), warnings=missing)]


def read_geopackage(content: bytes) -> list[Table]:
    """Raises `InputError`."""
    if b"gpkg_contents" not in content:
        raise InputError("This database is not a GeoPackage. If it holds map tiles, open it as an offline map.")
    return _read_layers({"layers.gpkg": content}, "layers.gpkg", None)


def _read_layers(files: Mapping[str, bytes], main: str, encoding: str | None) -> list[Table]:
    """GDAL gets copies under plain names: it would take some users' paths for addresses or archives."""
    import pyogrio

    tables = []
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder, warnings.catch_warnings(action="ignore"):
        try:
            for name, content in files.items():
                Path(folder, name).write_bytes(content)
            for layer, _ in pyogrio.list_layers(Path(folder, main)):
                about, _, geometries, columns = pyogrio.raw.read(
                    Path(folder, main), layer=layer, encoding=encoding, max_features=MAX_ROWS + 1, force_2d=True
                )
                count = len(geometries) if geometries is not None else max(map(len, columns), default=0)
                check_size(count, len(columns))
                fields = {
                    _kept(key, encoding): column.tolist() for key, column in zip(about["fields"], columns, strict=True)
                }
                records = [
                    {key: _kept(values[row], encoding) for key, values in fields.items()} for row in range(count)
                ]
                shapes = None if geometries is None else [shape_from_wkb(wkb) for wkb in geometries]
                crs = None if "Undefined" in (about["crs"] or "") else about["crs"]
                tables.append(records_table(layer, records, shapes, crs))
        except InputError:
            raise
        except (RuntimeError, ValueError, OSError, LookupError) as error:
            cause = str(error).replace(folder, "")[:120]
            raise InputError(f"The map layer cannot be read ({cause}). Export it again.") from None
    return tables


def _kept(value: object, encoding: str | None) -> str:
    """Text in an unknown code page travels as hexadecimal, so that no byte is tidied away before `_decoded`."""
    if encoding is None:
        return cell_text(value)
    return (value if isinstance(value, str) else cell_text(value)).encode(encoding, "replace").hex()


def _decoded(table: Table, encoding: str | None) -> Table:
    cells = [[bytes.fromhex(cell) for cell in row] for row in (table.header or [], *table.rows)]
    _, guessed = decode(b"\n".join(cell for row in cells for cell in row), encoding)
    page = encoding or guessed or "utf-8"
    header, *rows = [[cell_text(cell.decode(page, "replace")) for cell in row] for row in cells]
    return replace(table, header=header, rows=rows, guessed_encoding=guessed)
