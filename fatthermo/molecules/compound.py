"""From whatever a user types to one compound."""

import difflib
import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cache
from typing import TYPE_CHECKING

from fatthermo._shipped import rows
from fatthermo._warnings import warn
from fatthermo.errors import FatthermoWarning, InputError, UnknownNameError, UnsupportedError
from fatthermo.molecules import database, isoalkanes, minor_lipids, salts, smiles
from fatthermo.molecules.fragments import fragments
from fatthermo.molecules.glyceride_names import is_two_letter_codes
from fatthermo.molecules.names import common_names, parse_name, tidy, write_name
from fatthermo.molecules.structure import Structure, formula, molar_mass
from fatthermo.molecules.trade_words import refuse_trade_word, warn_if_also_an_oil

if TYPE_CHECKING:
    from rdkit.Chem import Mol
_LONGEST_NAME = 1000
# A ring, another element or an alkene, which need not be parsed
_NEVER_A_LIPID = re.compile(r"[^CO=()/\\@H\[\]]|^[^O]*=[^O]*$")
_FORMULAS_BEFORE_SMILES = {"CO": "carbon monoxide", "COS": "carbonyl sulfide", "NO": "nitric oxide"}
_SHORT_NAMES = {"meoh": "methanol", "etoh": "ethanol"}

# Name, CAS number, formula, molar mass and SMILES of the everyday partners of oils, so that they need no search.
_PARTNERS = [
    ("hydrogen", "1333-74-0", "H2", 2.01588, "[HH]"),
    ("water", "7732-18-5", "H2O", 18.01528, "O"),
    ("dimethyl ether", "115-10-6", "C2H6O", 46.06844, "COC"),
    ("carbon monoxide", "630-08-0", "CO", 28.0101, "[C-]#[O+]"),
    ("carbon dioxide", "124-38-9", "CO2", 44.0095, "O=C=O"),
    ("nitrogen", "7727-37-9", "N2", 28.0134, "N#N"),
    ("hydrogen sulfide", "7783-06-4", "H2S", 34.08088, "S"),
]
_PARTNER_ALIASES = {
    "h2": "hydrogen",
    "h2o": "water",
    "steam": "water",
    "dme": "dimethyl ether",
    "co2": "carbon dioxide",
    "n2": "nitrogen",
    "h2s": "hydrogen sulfide",
    "hydrogen sulphide": "hydrogen sulfide",
}


@dataclass(frozen=True)
class Compound:
    """One pure compound, as `fatthermo.compound` returns it. It serves wherever a name does.

    Attributes
    ----------
    name : str
        The name that results use.
    kind : str
        "alkane", "alcohol", "acid", "ester", "glycerol", "monoacylglycerol", "diacylglycerol", "triacylglycerol", or
        "other" for any other compound.
    formula, smiles : str
        Its molecular formula and its structure.
    MW : float
        Molar mass, [g/mol]
    CAS : str or None
        None where fatthermo holds no number.

    Examples
    --------
    >>> import fatthermo as ft
    >>> ester = ft.compound("methyl oleate")
    >>> ester.kind, ester.formula, ester.CAS
    ('ester', 'C19H36O2', '112-62-9')
    """

    name: str
    kind: str
    formula: str
    MW: float
    smiles: str
    CAS: str | None = field(compare=False)
    _structure: Structure | None = field(repr=False)


def identify(ID: object, also_known: Iterable[str] = ()) -> Compound:
    """Lipid nomenclature first, then SMILES, then the database. `also_known` are further names to suggest."""
    if not isinstance(ID, str) or not ID.strip() or len(ID) > _LONGEST_NAME:
        raise InputError(
            f"A compound is named by text of 1 to {_LONGEST_NAME} characters, such as 'triolein', not {ID!r:.60}."
        )
    text = _FORMULAS_BEFORE_SMILES.get(ID.strip(), ID.strip())
    salts.refuse_salt_name(tidy(text), text)
    salts.refuse_salt_structure(text, text)
    if minor := _minor_lipid(text):
        return minor
    refusal = None
    try:
        if found := _partners().get(text) or _partners().get(tidy(text)) or _by_nomenclature(text) or _by_smiles(text):
            return found
    except UnsupportedError as error:
        refusal = error
    if refusal and (molecule := _molecule(text)):
        return _outside_the_lipids(molecule, text, refusal)
    if carbons := isoalkanes.carbons_named(tidy(text)):
        return _isoalkane(carbons)
    # The database files some shorthand as synonyms of the wrong compound.
    if ":" not in text and (entry := database.look_up(text)):
        found = _from_entry(entry, text)
        if not database.is_sure_match(text, entry):
            taken = f"{text!r} was taken for {found.name} ({found.formula}, CAS {entry.CAS})"
            warn(
                f"{taken}. If you meant that, write that name; if not, give a full name or a SMILES.", FatthermoWarning
            )
        return found
    if refusal:
        raise UnsupportedError(
            f"{text!r} is outside the lipid models and not in the database of `chemicals`. {refusal}"
        )
    raise UnknownNameError(f"{text!r} is not a known compound. {_suggestion(text, also_known)}")


def from_structure(structure: Structure, CAS: str | None = None) -> Compound:
    """The compound of a lipid."""
    name, atoms = write_name(structure), structure.atoms
    CAS = _cas_numbers().get(name, CAS)
    return Compound(name, structure.kind.value, formula(atoms), molar_mass(atoms), structure.smiles, CAS, structure)


def _by_nomenclature(text: str) -> Compound | None:
    name = _names_by_CAS().get(text, text)
    if text.upper() == "ALA":
        raise UnknownNameError(f"{text!r} could be 'alpha-linolenic acid' or 'TG(20:0/18:2/20:0)'. Write one of those.")
    if structure := parse_name(_SHORT_NAMES.get(tidy(name), name)):
        warn_if_also_an_oil(text)
        return from_structure(structure)
    refuse_trade_word(text)
    if is_two_letter_codes(text):
        raise UnknownNameError(
            f"{text!r} could be a diacylglycerol or a formula. Write it as in 'DG(16:0/18:1)', or give the full name."
        )
    return None


def _molecule(text: str) -> "Mol | None":
    prefixed = text.lower().startswith("smiles=")
    return smiles.read_molecule(text[len("smiles=") :] if prefixed else text)


def _by_smiles(text: str) -> Compound | None:
    molecule = _molecule(text)
    return from_structure(smiles.to_structure(molecule)) if molecule else None


def _outside_the_lipids(molecule: "Mol", text: str, refusal: UnsupportedError) -> Compound:
    if minor := _minor_lipid(smiles.inchi_key(molecule)):
        return minor
    if entry := database.look_up_structure(molecule):
        return _from_entry(entry, text)
    try:
        return _by_structure(smiles.write_smiles(molecule))
    except UnsupportedError as error:
        outside = "is outside the lipid models, not in the database of `chemicals`, and has no estimate"
        raise UnsupportedError(f"{text!r} {outside}. {error}") from refusal


def _by_structure(text: str, name: str | None = None) -> Compound:
    atoms = fragments(text).atoms
    if atoms.keys() - {"C", "H", "O"}:
        raise UnsupportedError("From structure alone, only compounds of carbon, hydrogen and oxygen are estimated.")
    return Compound(name or text, "other", formula(atoms), molar_mass(atoms), text, None, None)


def _minor_lipid(text: str) -> Compound | None:
    if not (row := minor_lipids.look_up(text)):
        return None
    atoms = {element: float(count or 1) for element, count in re.findall(r"([CHO])(\d*)", row["formula"])}
    return Compound(row["name"], "other", row["formula"], molar_mass(atoms), row["smiles"], row["CAS"], None)


def _isoalkane(carbons: int) -> Compound:
    """The small ones are well-measured compounds. The others are all estimates, so that the series is smooth."""
    name, text = f"isoalkane C{carbons}", isoalkanes.isoalkane_smiles(carbons)
    return replace(identify(text), name=name) if carbons < 9 else _by_structure(text, name)


def _from_entry(entry: database.Entry, asked: str) -> Compound:
    """A synonym or CAS number may well lead to a lipid, which then gets the lipid models."""
    salts.refuse_salt_structure(entry.smiles, asked)
    if entry.CAS in _partners():
        return _partners()[entry.CAS]
    if minor := _minor_lipid(entry.CAS):
        return minor
    other = Compound(entry.name, "other", entry.formula, entry.MW, entry.smiles, entry.CAS, None)
    molecule = None if _NEVER_A_LIPID.search(entry.smiles) else smiles.read_molecule(entry.InChI)
    if molecule is None:
        return other
    try:
        structure = smiles.to_structure(molecule)
    except UnsupportedError:
        return other
    inner_bonds = any(at < chain.carbons - 1 for chain in structure.chains for at, _ in chain.double_bonds)
    # The database files one isomer's number under another, and leaves out the geometry of many.
    misfiled = asked != entry.CAS and asked.replace("-", "").isdigit()
    if entry.CAS in _names_by_CAS() and not (inner_bonds and misfiled):
        return identify(entry.CAS)
    if inner_bonds and (misfiled or "/b" not in entry.InChI):
        raise UnknownNameError(
            f"The database does not say reliably whether {asked!r} is cis or trans. "
            f"Name the isomer, as in {write_name(structure)!r}."
        )
    return from_structure(structure, entry.CAS)


def _suggestion(text: str, also_known: Iterable[str]) -> str:
    known = [*common_names(), *(row[0] for row in _PARTNERS), *also_known]
    known += [row["name"] for row in minor_lipids.minor_lipids()]
    if nearest := difflib.get_close_matches(tidy(text), dict.fromkeys(known), n=3, cutoff=0.6):
        return f"Did you mean {', '.join(map(repr, nearest))}?"
    return "Give a name, a CAS number, shorthand such as 'C18:2n-6' or 'TG(16:0/18:1/18:2)', or a SMILES."


@cache
def _partners() -> dict[str, Compound]:
    """By name, CAS number, formula and SMILES."""
    partners: dict[str, Compound] = {}
    for name, CAS, partner_formula, MW, partner_smiles in _PARTNERS:
        partner = Compound(name, "other", partner_formula, MW, partner_smiles, CAS, None)
        partners |= dict.fromkeys((name, CAS, partner_smiles), partner)
    return partners | {alias: partners[name] for alias, name in _PARTNER_ALIASES.items()}


@cache
def _names_by_CAS() -> dict[str, str]:
    return {CAS: name for name, CAS in reversed(_cas_numbers().items())}


@cache
def _cas_numbers() -> dict[str, str]:
    return {row["name"]: row["CAS"] for row in rows("molecules/cas_numbers.csv")}
