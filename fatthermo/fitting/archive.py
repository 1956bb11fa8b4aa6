"""python -m fatthermo.fitting.archive ARCHIVE DATA_FOLDER: make the fit's tables from NIST's ThermoML Archive."""

import argparse
import re
import sys
import tarfile
import zlib
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from fatthermo import _shipped
from fatthermo.errors import InputError
from fatthermo.files.writing import all_or_none, write_whole
from fatthermo.fitting.archive_index import COLUMNS, COMPOUNDS_FILE, MARK_LENGTH, ROWS_FILE, SMILES, Cells, as_csv, mark
from fatthermo.thermoml.document import LARGEST_FILE, parse
from fatthermo.thermoml.rows import Row, rows_of

MISSING_FILE = "missing.csv"
_DOI = re.compile(rb"sDOI>\s*([^<\s]+)")
_UNITS = {
    "K": "Tm Tb Tc Ttrans",
    "Pa": "Psat Psub Pc Henry",
    "J/mol": "Hvap Hsub Hfus Htrans HE",
    "J/mol/K": "Cp_l Csat_l",
    "kg/m3": "rho_l",
    "Pa s": "mu_l",
    "m2/s": "nu_l",
    "m/s": "w_l",
    "W/m/K": "k_l",
    "N/m": "sigma",
    "1": "gamma",
}
_UNIT_OF = {name: unit for unit, names in _UNITS.items() for name in names.split()}


class Rebuilt(NamedTuple):
    """`missing` counts the listed rows that were not found, by file and DOI. `papers` are the DOIs that were read.

    `unreadable` says, by DOI, why a listed paper's file was not.
    """

    tables: dict[str, list[Cells]]
    missing: Counter[tuple[str, str]]
    papers: set[str]
    unreadable: dict[str, str]


def xml_files(archive: Path) -> Iterator[tuple[str, bytes]]:
    """The name and content of each, in a folder or a tar file. Nothing is unpacked to the disk."""
    try:
        if archive.is_dir():
            for path in sorted(path for path in archive.rglob("*") if path.suffix.lower() == ".xml" and path.is_file()):
                with path.open("rb") as file:
                    yield str(path), file.read(LARGEST_FILE + 1)
            return
        with tarfile.open(archive, "r:*") as members:
            for member in members:
                if member.isfile() and member.name.lower().endswith(".xml") and (inner := members.extractfile(member)):
                    yield member.name, inner.read(LARGEST_FILE + 1)
    except (OSError, EOFError, tarfile.TarError, zlib.error) as error:
        reason = str(error).splitlines()[0].rstrip(":")
        raise InputError(
            f"Cannot read {archive}: {reason}. Give NIST's whole .tgz, or a folder of its files."
        ) from error


def cells_of(row: Row, source: str) -> dict[str, str]:
    """Whatever any of the tables shows of it, but for how the compounds are classed."""
    numbers = {"T_K": row.T, "P_Pa": row.P, "value": row.value, "uncertainty": row.uncertainty}
    numbers |= {f"x{number}": x for number, x in enumerate(row.xs, 1)}
    cells = {name: f"{value:.8g}" for name, value in numbers.items() if value is not None}
    cells |= {"source": source, "note": row.note}
    if row.phase:
        cells |= {"kind": row.what, "phase": row.phase, "basis": row.basis}
    else:
        cells |= {"property": row.what, "unit": _UNIT_OF[row.what], "of": row.of}
    if len(row.molecules) == 1:
        return cells | {"compound": row.molecules[0].name, "smiles": row.molecules[0].smiles}
    for number, one in enumerate(row.molecules, 1):
        cells |= {f"comp{number}": one.name, f"smiles{number}": one.smiles}
    return cells | {"system": " + ".join(one.name for one in row.molecules)}


def rebuild(files: Iterable[tuple[str, bytes]], listed: Sequence[Cells], compounds: Sequence[Cells]) -> Rebuilt:
    """The rows that `archive_index` has listed. The files of other papers are not parsed.

    A file that cannot be read costs only its own rows, since the user cannot mend one among thousands.
    """
    wanted = {line["source"].lower(): line["source"] for line in listed}
    ranks = {one["smiles"]: rank for rank, one in enumerate(compounds)}
    by_mark: dict[str, dict[str, list[Cells]]] = {}
    unreadable = {}
    for name, content in files:
        if (match := _DOI.search(content)) and (source := wanted.get(match[1].decode("latin-1").lower())):
            try:
                pure, equilibria, properties = rows_of(parse(content, name))
            except InputError as error:
                unreadable[source] = str(error)
                continue
            by_mark[source] = defaultdict(list)
            for row in (*pure, *(row for state in equilibria for row in state), *properties):
                if all(one.smiles in ranks for one in row.molecules):
                    by_mark[source][mark(cells := cells_of(_in_order(row, ranks), source))].append(cells)
    classes = {(one["tables"], one["smiles"]): one for one in compounds}
    found = Rebuilt({name: [] for name in COLUMNS}, Counter(), set(by_mark), unreadable)
    taken: Counter[tuple[str, str, str]] = Counter()  # a point may be repeated, and a row may be in two tables
    for line in listed:
        name, source = line["file"], line["source"]
        for point, its_mark in _marks(line["rows"]):
            rows = by_mark.get(source, {}).get(its_mark, [])[taken[name, source, its_mark] :]
            taken[name, source, its_mark] += 1
            if rows and (classed := _classed(rows[0], "wide_" * name.startswith("wide_"), classes)):
                found.tables[name].append({**line, **classed, "point_id": str(point)})
            else:
                found.missing[name, source] += 1
    return found


def _in_order(row: Row, ranks: Mapping[str, int]) -> Row:
    order = sorted(range(len(row.xs)), key=lambda index: ranks[row.molecules[index].smiles])
    molecules = tuple(row.molecules[index] for index in order) or row.molecules
    return row._replace(molecules=molecules, xs=tuple(row.xs[index] for index in order))


def _marks(text: str) -> Iterator[tuple[int, str]]:
    point = -1
    for state in text.split():
        number, _, marks = state.rpartition(":")
        point = int(number or point + 1)
        yield from ((point, marks[at : at + MARK_LENGTH]) for at in range(0, len(marks), MARK_LENGTH))


def _classed(row: Cells, prefix: str, classes: Mapping[tuple[str, str], Cells]) -> Cells | None:
    """None if a compound is not listed, as when another row has the same mark by chance."""
    keys = [(prefix, row[name]) for name in SMILES if name in row]
    if not all(key in classes for key in keys):
        return None
    return {**classes[keys[0]], **row, "group": " + ".join(classes[key].get("group", "") for key in keys)}


def write_folder(found: Rebuilt, folder: Path, overwrite: bool) -> None:
    """The six tables, and one of what they lack."""
    states = dict.fromkeys(found.unreadable, "unreadable") | dict.fromkeys(found.papers, "read")
    lacking = [
        {"file": name, "source": source, "rows": str(count), "paper": states.get(source, "absent")}
        for (name, source), count in found.missing.items()
    ]
    folder.mkdir(parents=True, exist_ok=True)
    with all_or_none():
        for name, rows in found.tables.items():
            write_whole(folder / name, as_csv(COLUMNS[name], rows), overwrite=overwrite)
        write_whole(folder / MISSING_FILE, as_csv(("file", "source", "rows", "paper"), lacking), overwrite=overwrite)


def shipped_lists() -> tuple[Sequence[Cells], Sequence[Cells]]:
    """Of the rows and the compounds behind the shipped parameters."""
    return _shipped.rows(f"fitting/{ROWS_FILE}"), _shipped.rows(f"fitting/{COMPOUNDS_FILE}")


def main(arguments: Sequence[str] | None = None) -> None:
    """Says how many of the listed rows each table got."""
    parser = argparse.ArgumentParser(prog="python -m fatthermo.fitting.archive", description=__doc__)
    parser.add_argument("archive", type=Path, help="ThermoML.v2020-09-30.tgz, or a folder of its XML files")
    parser.add_argument("folder", type=Path, help=f"gets {', '.join(COLUMNS)} and {MISSING_FILE}")
    parser.add_argument("--overwrite", action="store_true", help="replace those files if they are there")
    given = parser.parse_args(arguments)
    if not given.overwrite and (there := [name for name in COLUMNS if (given.folder / name).exists()]):
        parser.error(f"{given.folder} already has {there[0]}. Choose another folder, or add --overwrite.")
    try:
        found = rebuild(xml_files(given.archive), *shipped_lists())
        for reason in found.unreadable.values():
            print(f"Left out: {reason}", file=sys.stderr)
        if not found.papers:
            raise InputError(f"{given.archive} has none of the papers in {Path(__file__).with_name(ROWS_FILE)}.")
        write_folder(found, given.folder, given.overwrite)
    except (InputError, OSError) as error:
        parser.error(str(error))
    for name, rows in found.tables.items():
        lacking = sum(count for (file, _), count in found.missing.items() if file == name)
        print(f"{name}: {len(rows)} of {len(rows) + lacking} rows")
    if found.missing:
        print(f"A fit to these will differ from the shipped one. {given.folder / MISSING_FILE} lists what they lack.")


if __name__ == "__main__":
    main()
