"""Putting a user's fits in place of the shipped parameters. Where two cover the same thing, the later one counts."""

import json
from collections.abc import Sequence
from dataclasses import asdict, replace
from itertools import product
from math import isclose

import numpy as np

from fatthermo._warnings import warn
from fatthermo.correlations import ceriani
from fatthermo.cpa.model import SCHEMES, T_PAIRS, Local, Pair, Pure
from fatthermo.errors import InputError, ModelWarning
from fatthermo.molecules.lipid import Lipid
from fatthermo.parameters.cpa_pure import from_fields, modelled_lipid
from fatthermo.parameters.first_release import first_pure
from fatthermo.parameters.user_fits import ASSOCIATION_FIELDS, OF_PAIRS, Fit, settings_of, values_of
from fatthermo.plugin.properties.records import Record
from fatthermo.plugin.thermo_types import Json

HEAT_CAPACITY_METHOD = "USER_FIT"
USER_SOURCE = "fitted to the user's data"


def classical_pure(scheme: str, values: dict[str, float], solvating: float = 0.0) -> Pure:
    """From the five parameters of Oliveira et al., their Tc and a scheme."""
    sites = SCHEMES[scheme]._replace(solvating=solvating)
    pure = Pure(values["a0"], values["b"], values["Tc"], (values["c1"],), sites=sites, source=USER_SOURCE)
    if sites.carboxyls:
        return replace(pure, carboxyl_energy=values["energy"], carboxyl_volume=values["volume"])
    return replace(pure, energy=values["energy"], volume=values["volume"])


def with_kij(pair: Pair, kij: float) -> Pair:
    """The association between the two stays as it is."""
    return pair.classical(kij, USER_SOURCE)


def terms_of(pair: Pair) -> dict[str, float]:
    """By the names that a fit gives them. The kij is that at T_PAIRS."""
    values = {"kij": pair.k + pair.k_over_T / T_PAIRS, "kij slope": pair.k_over_T / T_PAIRS, "affinity": pair.affinity}
    for number, local in enumerate((pair.around_first, pair.around_second), 1):
        values |= {f"{name} {number}": value for name, value in local._asdict().items()}
    return values


def with_own_terms(pair: Pair, values: dict[str, float]) -> Pair:
    """The reverse of `terms_of`. The association between the two stays as it is."""
    first, second = (Local(*(values[f"{name} {number}"] for name in Local._fields)) for number in (1, 2))
    slope = values["kij slope"]
    return with_kij(pair, values["kij"] - slope)._replace(
        k_over_T=slope * T_PAIRS, affinity=values["affinity"], around_first=first, around_second=second
    )


def resting_on(pures: Sequence[Pure], pair: Pair, rule: str) -> dict[str, object]:
    """What the fit of a pair holds in `fixed`, so that no later change of the shipped parameters can move it."""
    return {
        "combining_rule": rule,
        "a0 and b": _fingerprint(pures),
        "association": {field: float(getattr(pair, field)) for field in ASSOCIATION_FIELDS},
        "pures": json.loads(json.dumps([asdict(pure) for pure in pures])),
    }


def _fingerprint(pures: Sequence[Pure]) -> list[float]:
    """Enough to tell whether a pair is used with the pure parameters that it was fitted on."""
    return [number for pure in pures for number in (pure.a0, pure.b)]


def cpa_pures(records: Sequence[Record], fits: Sequence[Fit], to_build_on: bool = False) -> list[Pure]:
    """The user's where there is a fit, those that a fitted pair rests on, and else the parameter set's.

    A flasher takes a pair's only if it has both its components. A further fit takes them `to_build_on` in any case, so
    that all the pairs of a chain agree.
    """
    found: dict[int, Pure] = {}
    for position, fit in enumerate(fits):
        if fit.kind == "heat_capacity" or not (to_build_on or _places(fit, records)):
            continue
        for (index, record), (member, component) in product(enumerate(records), enumerate(fit.components.items())):
            if not _is(record, *component):
                continue
            if fit.kind == "cpa":
                found[index] = _own_pure(fit, record.cpa)
            elif "pures" in fit.fixed:
                found[index] = from_fields(settings_of(fit)["pures"][member])
            else:
                found[index] = _pure_of_format_1(record, fits[:position])
    return [found.get(index) or record.cpa for index, record in enumerate(records)]


def _own_pure(fit: Fit, shipped: Pure) -> Pure:
    return classical_pure(settings_of(fit)["scheme"], values_of(fit), shipped.sites.solvating)


def _pure_of_format_1(record: Record, earlier: Sequence[Fit]) -> Pure:
    shipped = first_pure(record.substance, record.parameters) or record.cpa
    own = [fit for fit in earlier if fit.kind == "cpa" and _places(fit, [record])]
    return _own_pure(own[-1], shipped) if own else shipped


def choose_rule(fits: Sequence[Fit], records: Sequence[Record], given: str | None) -> str:
    """A kij holds only under the combining rule that it was fitted with."""
    rules: set[str] = {settings_of(fit)["combining_rule"] for _, fit in _pair_fits(fits, records)}
    if len(rules | {given} - {None}) > 1:
        raise InputError(
            f"A kij was fitted under combining_rule={min(rules - {given})!r}, and holds under no other. "
            "Use that rule, or fit it again."
        )
    return given or next(iter(rules), "elliott")


def with_fitted_pairs(
    pairs: Sequence[Sequence[Pair]],
    fits: Sequence[Fit],
    records: Sequence[Record],
    pures: Sequence[Pure],
    quietly: bool = False,
) -> list[list[Pair]]:
    """A copy of the matrix."""
    matrix = [list(row) for row in pairs]
    for (i, j), fit in _pair_fits(fits, records):
        if not quietly and not np.allclose(
            _fingerprint([pures[i], pures[j]]), settings_of(fit)["a0 and b"], rtol=1e-6, atol=0.0
        ):
            message = f"The pure parameters of {' + '.join(fit.components)} have changed since their kij was fitted."
            warn(f"{message} Fit it again.", ModelWarning)
        association: Json = settings_of(fit).get("association", {})  # the shipped one may be refitted
        as_fitted = pairs[i][j]._replace(**association)
        values = values_of(fit)
        matrix[i][j] = with_own_terms(as_fitted, values) if fit.kind == "pair" else with_kij(as_fitted, values["kij"])
        matrix[j][i] = matrix[i][j].reversed()
    return matrix


def add_heat_capacities(fits: Sequence[Fit], records: Sequence[Record]) -> None:
    """As the selected method of each lipid whose family was in the data."""
    for record in records:
        if (lipid := modelled_lipid(record.substance)) and (covering := [fit for fit in fits if _covers(fit, lipid)]):
            values, groups = values_of(covering[-1]), lipid.mean_table(ceriani.heat_capacity_groups)
            terms = {term: sum(count * values[f"{term} {group}"] for group, count in groups.items()) for term in "AB"}
            curve = record.curves["HeatCapacityLiquids"]
            curve.add_correlation(HEAT_CAPACITY_METHOD, "DIPPR100", values["Tmin"], values["Tmax"], **terms)


def warn_of_idle_fits(fits: Sequence[Fit], records: Sequence[Record], model: str) -> None:
    """Where a fit does not reach the flashes, though the user may expect it to."""
    lipids = list(filter(None, (modelled_lipid(record.substance) for record in records)))
    used = [fit for fit in fits if any(_covers(fit, lipid) for lipid in lipids) or _places(fit, records)]
    if fits and not used:
        warn(f"The fit is for {', '.join(fits[-1].components)}, and changes nothing in this flasher.", ModelWarning)
    if model != "cpa" and any(fit.kind != "heat_capacity" for fit in used):
        warn(f"Fitted CPA parameters have no effect on model={model!r}.", ModelWarning)
    if model in ("srk", "pr") and any(fit.kind == "heat_capacity" for fit in used):
        warn(
            "The fitted heat capacity is in flasher.correlations, but a plain cubic's liquid has its own. "
            "Use model='cpa' or 'unifac' for it to reach a flash.",
            ModelWarning,
        )


def _pair_fits(fits: Sequence[Fit], records: Sequence[Record]) -> list[tuple[tuple[int, ...], Fit]]:
    latest = {frozenset(place): (place, fit) for fit in fits if fit.kind in OF_PAIRS for place in _places(fit, records)}
    return list(latest.values())


def _covers(fit: Fit, lipid: Lipid) -> bool:
    families = settings_of(fit).get("families", ())
    return all(structure.kind in families and ceriani.has_groups(structure) for structure, _ in lipid.species)


def _places(fit: Fit, records: Sequence[Record]) -> list[tuple[int, ...]]:
    """The indices at which a CPA fit's components are found."""
    if fit.kind == "heat_capacity":
        return []
    each = ([i for i, record in enumerate(records) if _is(record, *component)] for component in fit.components.items())
    return list(product(*each))


def _is(record: Record, name: str, MW: float) -> bool:
    """The molar mass tells two oils of one name apart."""
    return record.name == name and isclose(record.constants["MWs"], MW, rel_tol=1e-5)
