"""The project's own fitted numbers. `python -m fatthermo.fitting DATA_FOLDER` writes the files."""

import json
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

Features = Mapping[str, float]
Coefficients = Mapping[str, Mapping[str, float]]  # by quantity and feature

FOLDER = Path(__file__).parent / "tables"
PURE_FILE, PAIRS_FILE = "fitted_pure.json", "fitted_pairs.json"
SOLVENTS_FILE, ERRORS_FILE, EVIDENCE_FILE = "fitted_solvents.json", "fitted_errors.json", "fitted_evidence.json"
UNIFAC_FILE, MIXING_FILE = "fitted_unifac.json", "fitted_mixing.json"
CRYSTALS_FILE = "fitted_crystals.json"
FUELS_FILE = "fitted_fuels.json"


@cache
def load(file_name: str) -> Mapping[str, Any]:
    """One of the files."""
    content: dict[str, Any] = json.loads((FOLDER / file_name).read_text(encoding="utf-8"))["content"]
    return content


def weighted_sum(coefficients: Mapping[str, float], features: Features) -> float:
    """Each feature times the coefficient of its name, if there is one."""
    return sum([value * coefficients[name] for name, value in features.items() if name in coefficients])


def quantities(coefficients: Coefficients, features: Features) -> dict[str, float]:
    """Every quantity's weighted sum."""
    return {name: weighted_sum(terms, features) for name, terms in coefficients.items()}
