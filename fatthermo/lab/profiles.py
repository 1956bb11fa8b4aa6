"""`read_profiles`: from a lab's table to the mass fractions of each sample's fatty acids or glycerides."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from functools import lru_cache

from fatthermo._choices import check_basis
from fatthermo._warnings import warn
from fatthermo.errors import FatthermoWarning, InputError
from fatthermo.files.grid import FilePath, Grid, read_grid
from fatthermo.lab import counting, headings
from fatthermo.lab.amounts import UNSTATED
from fatthermo.lab.labels import read_labels
from fatthermo.lab.layout.orientation import acid_columns, find_table
from fatthermo.lab.layout.table import Table
from fatthermo.lab.leftovers import Leftovers
from fatthermo.lab.notes import Notes
from fatthermo.lab.peaks import Certainty, Peak, read_peak
from fatthermo.lab.samples import ROUNDING, Sample, candidates, chosen, whole_of
from fatthermo.molecules.names import write_name
from fatthermo.molecules.shorthand import acid_label
from fatthermo.molecules.structure import Chain, acid, ester, molar_mass


class Profiles(dict[str, dict[str, float]]):
    """Samples by name. `notes` lists the cases of each thing that was dropped, assumed or renormalised."""

    def __init__(self) -> None:
        super().__init__()
        self.notes: dict[str, list[str]] = {}


def read_profiles(
    path: FilePath,
    *,
    basis: str | None = None,
    columns: Sequence[str] | None = None,
    labels: Mapping[str, str | None] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
) -> Profiles:
    """The samples in a lab's table of fatty acids.

    A table of glycerides, with or without free acids, gives those molecules instead. One warning sums up what was
    dropped, assumed or renormalised. The options settle what a file leaves open, and an error names the one to give.

    Parameters
    ----------
    path : str or path
        A CSV, TSV or xlsx file.
    basis : str, optional
        Whether its amounts are by "mass" or by "mole"; by mass unless the file says otherwise.
    columns : list of str, optional
        The headings of the amounts, where the acids are in rows.
    labels : dict, optional
        The acid that a label stands for, or None to leave it out.
    sheet : str, optional
        Which sheet of a workbook to read.
    encoding, separator, decimal : str, optional
        The file's encoding, what separates its columns, and its decimal mark.

    Returns
    -------
    dict
        {sample: {fatty acid: mass fraction}}, of which each value suits `fatthermo.oil`. Its attribute `notes` has
        every case that the warning sums up.

    Examples
    --------
    >>> import fatthermo as ft
    >>> from pathlib import Path
    >>> _ = Path("gc.csv").write_text("Acid,Tank 7\\nPalmitic,6\\nC18:1n9c,25\\n18:2 n-6,69")
    >>> ft.read_profiles("gc.csv")["Tank 7"]
    {'C16:0': 0.06, 'C18:1': 0.25, 'C18:2': 0.69}
    """
    if basis is not None:
        check_basis(basis)
    translated = _translations(labels)

    def peak_of(label: str) -> Peak | None:
        return translated[label.lower()] if label.lower() in translated else read_peak(label)

    def holds_table(grid: Grid) -> bool:
        return sum(map(len, acid_columns(grid, peak_of))) > 1

    grid = read_grid(path, holds_table, sheet=sheet, encoding=encoding, separator=separator, decimal=decimal)
    table, peaks = read_labels(find_table(grid, peak_of), peak_of)
    notes = Notes()
    if table.is_shifted:
        notes.add("The headings are one short, and were moved to the right", "the first column has none")
    for name in table.unused:
        notes.add("Left out, as no part of the table", name)
    samples = candidates(grid, table, peaks, [columns] if isinstance(columns, str) else columns, notes)
    peaks = counting.molecules(peaks, samples)
    if not peaks:
        raise InputError(f"{grid.label} has no fatty acids with amounts. Translate its labels with labels= (--label).")
    sums = counting.count(peaks, samples)
    leftovers = Leftovers(table, peaks, samples, translated)
    kept = chosen(grid, table, peaks, samples, columns is not None, notes)
    leftovers.check(grid, kept, samples)
    leftovers.report(kept, sums, notes)
    _note_peaks(table, {at: peak for at, peak in peaks.items() if at not in sums}, kept, notes)
    profiles = _profiles(grid, table, peaks, kept, basis, notes)
    profiles.notes = {note: list(cases) for note, cases in notes.cases.items()}
    if profiles.notes:
        warn(notes.message(grid.label), FatthermoWarning)
    return profiles


def _translations(labels: Mapping[str, str | None] | None) -> dict[str, Peak | None]:
    if not isinstance(labels, Mapping | None):
        raise InputError(f"labels is a dict such as {{'Peak 7': 'C18:1'}}, not {labels!r:.60}.")
    translated = {}
    for label, name in (labels or {}).items():
        peak = None if name is None else read_peak(str(name))
        if name is not None and not (peak and peak.certainty > Certainty.IN_COMPANY):
            raise InputError(f"labels maps {label!r} to {name!r}, which is not a fatty acid. Write it as in 'C18:1'.")
        translated[" ".join(str(label).lower().split())] = peak and peak._replace(certainty=Certainty.SURE)
    return translated


def _note_peaks(table: Table, peaks: dict[int, Peak], samples: list[Sample], notes: Notes) -> None:
    times = Counter((peak[:2], peak.dress) for peak in peaks.values())
    for at, peak in peaks.items():
        label = table.labels[at]
        if not any(sample.counted[at] for sample in samples):
            continue
        if len(peak.chains + peak.glycerides) > 1:
            notes.add("Co-eluting peaks were shared equally", repr(label))
        elif peak.chains and peak.says & {"assumed", "strange"}:
            is_certain = "placed" in peak.says and "assumed" not in peak.says
            note = "Read without their other words" if is_certain else "Read as the common straight-chain isomer"
            notes.add(note, f"{label!r} as {acid_label(peak.chains[0])}")
        elif times[peak[:2], peak.dress] > 1:
            notes.add("Repeated acids were added up", repr(label))
        if peak.chains and not peak.says & {"methyl", "ethyl"} and any(one.glycerides for one in peaks.values()):
            notes.add("Beside glycerides, these were read as free acids", repr(label))


def _profiles(
    grid: Grid, table: Table, peaks: dict[int, Peak], samples: list[Sample], basis: str | None, notes: Notes
) -> Profiles:
    is_mixture = any(peak.glycerides for peak in peaks.values())
    molecules = {at: _molecules(peak, is_mixture) for at, peak in peaks.items()}
    gaps: dict[str, list[str]] = defaultdict(list)
    profiles, seen, in_captions = Profiles(), Counter[str](), _bases(tuple(table.captions))
    for sample in samples:
        name = sample.name
        while name in profiles:
            seen[sample.name] += 1
            name = f"{sample.name} ({seen[sample.name] + 1})"
            notes.add("Repeated sample names were numbered", sample.name)
        own = _bases((sample.series.heading or "", sample.series.sample))
        by_mole, by_mass = (basis == "mole", False) if basis else own if any(own) else in_captions
        if by_mole and by_mass:
            raise InputError(f"{grid.label} speaks of both moles and mass. Give basis= (--basis).")
        masses: dict[str, float] = defaultdict(float)
        adds_up = whole_of(sample.total, 1 - ROUNDING, 1 + ROUNDING)  # and then an empty cell is plainly zero
        for at, value in sample.counted.items():
            remark = amount.remark if (amount := sample.amounts[at]) else ""
            if remark == UNSTATED or (sample.series.cells[at][1] is None and not adds_up):
                gaps[table.labels[at]].append(name)
            elif remark:
                notes.add(remark, f"{table.labels[at]} of {name}")
            for key, MW in molecules[at] if value or is_mixture else ():  # a glyceride at zero keeps the acids free
                masses[key] += value / len(molecules[at]) * (MW if by_mole else 1.0)
        if not adds_up:
            notes.add("Renormalised", f"{name} from a sum of {sample.total:.5g}")
        if by_mole and not basis:
            notes.add("Converted from moles to mass", name)
        total = sum(masses.values())
        profiles[name] = {key: mass / total for key, mass in masses.items()}
    for label, (first, *others) in gaps.items():
        notes.add(UNSTATED, f"{label} of {first}" + f" and {len(others)} more" * bool(others))
    return profiles


def _molecules(peak: Peak, is_mixture: bool) -> list[tuple[str, float]]:
    """Their names in the result, and their molar masses. Only beside glycerides is an ester more than its acid."""
    if not is_mixture:
        return [(acid_label(chain), molar_mass(acid(chain).atoms)) for chain in peak.chains]
    alkyl = Chain(2) if "ethyl" in peak.says else Chain(1) if "methyl" in peak.says else None
    structures = peak.glycerides or [ester(alkyl, chain) if alkyl else acid(chain) for chain in peak.chains]
    return [(write_name(structure), molar_mass(structure.atoms)) for structure in structures]


@lru_cache(maxsize=4)
def _bases(texts: tuple[str, ...]) -> tuple[bool, bool]:
    """Whether they speak of moles, and of mass."""
    relevant = [text for text in texts if text and not headings.is_no_amount(text)]
    return any(map(headings.MOLE.search, relevant)), any(map(headings.MASS.search, relevant))
