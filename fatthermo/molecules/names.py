"""Names of whole lipids, read and written."""

import re
import unicodedata
from collections.abc import Iterator

from fatthermo.molecules.chain_names import (
    acyl_stem,
    parse_acyl,
    parse_alkyl,
    parse_any_acyl,
    parse_skeleton,
    write_alkyl,
    write_skeleton,
)
from fatthermo.molecules.glyceride_names import parse_glyceride, parse_letter_code, write_glyceride
from fatthermo.molecules.shorthand import parse_shorthand, trivial_chains
from fatthermo.molecules.structure import Chain, Kind, Structure, acid, alcohol, alkane, ester, glyceride
from fatthermo.molecules.vocabulary import ACID_ABBREVIATIONS, ACID_STEMS, GLYCEROL_NAMES, numeral_stem

_SPELLINGS = str.maketrans(
    {
        "\N{GREEK SMALL LETTER ALPHA}": "alpha",
        "\N{GREEK SMALL LETTER BETA}": "beta",
        "\N{GREEK SMALL LETTER GAMMA}": "gamma",
        "\N{INCREMENT}": "delta",
        "\N{EN DASH}": "-",
        "\N{MINUS SIGN}": "-",
        "\N{HYPHEN}": "-",
    }
)
_ESTER_OF_ACID = re.compile(r"(?P<acid>.+?),? (?P<alkyl>\S+yl) ester")
_ALCOHOL = re.compile(r"(?:1-)?(?P<plain>[a-z-]+an)ol|(?P<placed>.+)-1-ol|(?P<unsaturated>\D+en)ol")


def tidy(text: str) -> str:
    """Lower case, single spaces, and plain letters for typographic ones."""
    text = " ".join(unicodedata.normalize("NFKC", text).lower().split())
    return text.translate(_SPELLINGS)


def parse_name(name: str) -> Structure | None:
    """The lipid that a name, shorthand or letter code stands for, or None if it is not lipid nomenclature."""
    text = tidy(name)
    if text in GLYCEROL_NAMES:
        return glyceride(None, None, None)
    if chain := _parse_acid(text):
        return acid(chain)
    return (
        parse_letter_code(name.strip())
        or parse_glyceride(text)
        or _parse_ester(text)
        or _parse_alcohol(text)
        or _parse_alkane(text)
    )


def _parse_acid(text: str) -> Chain | None:
    if text in ACID_ABBREVIATIONS:
        return trivial_chains()[ACID_ABBREVIATIONS[text]]
    return parse_any_acyl(text.removeprefix("fa ").removesuffix("acid").strip(), "ic")


def _parse_ester(text: str) -> Structure | None:
    if match := _ESTER_OF_ACID.fullmatch(text):
        alkyl, acyl = parse_alkyl(match["alkyl"]), _parse_acid(match["acid"])
        return ester(alkyl, acyl) if alkyl and acyl else None
    for match in re.finditer("yl", text):  # the space is optional, so try each place where the alkyl could end
        rest = text[match.end() :].lstrip(" -")
        acyl = parse_acyl(rest, "ate") or parse_shorthand(rest) if rest else None
        if acyl and (alkyl := parse_alkyl(text[: match.end()])):
            return ester(alkyl, acyl)
    return None


def _parse_alcohol(text: str) -> Structure | None:
    if text.endswith("alcohol"):
        front = text.removesuffix("alcohol").strip()
        chain = parse_shorthand(front) or parse_alkyl(front)
    elif match := _ALCOHOL.fullmatch(text):
        chain = parse_skeleton(match["plain"] or match["placed"] or match["unsaturated"])
    else:
        return None
    return alcohol(chain) if chain else None


def _parse_alkane(text: str) -> Structure | None:
    if match := re.fullmatch(r"n-?c(\d{1,4})", text):
        return alkane(int(match[1]))
    chain = parse_skeleton(text.removesuffix("e")) if text.endswith("ane") else None
    return Structure(Kind.ALKANE, alkyl=chain) if chain else None


def write_name(structure: Structure) -> str:
    """The name to print, which `parse_name` reads back."""
    if structure.kind is Kind.ACID:
        return f"{acyl_stem(structure.acyls[0])}ic acid"
    if structure.alkyl is None:
        return write_glyceride(structure) if structure.acyls else "glycerol"
    if structure.kind is Kind.ESTER:
        return f"{write_alkyl(structure.alkyl)} {acyl_stem(structure.acyls[0])}ate"
    skeleton = write_skeleton(structure.alkyl)
    if structure.kind is Kind.ALKANE:
        return skeleton + "e"
    if structure.alkyl.double_bonds:
        return skeleton + "-1-ol"
    return ("1-" if structure.alkyl.carbons > 2 else "") + skeleton + "ol"


def common_names() -> Iterator[str]:
    """Names worth offering when one is misspelt."""
    yield "glycerol"
    numerals = [numeral_stem(carbons) for carbons in range(1, 41)]
    for stem in [*ACID_STEMS, *(numeral + "ano" for numeral in numerals)]:
        yield from (f"{stem}ic acid", f"methyl {stem}ate", f"ethyl {stem}ate")
        yield from (f"{count}{stem}in" for count in ("mono", "di", "tri"))
    for numeral in numerals:
        yield from (f"{numeral}ane", f"{numeral}anol")
