"""Putting a flasher together from a list of components."""

from collections.abc import Iterable, Iterator

from numpy.typing import ArrayLike
from thermo.bulk import BulkSettings

from fatthermo._choices import is_one_of
from fatthermo._warnings import warn
from fatthermo.cpa.model import check_combining_rule
from fatthermo.errors import InputError, ModelWarning
from fatthermo.parameters.cpa_pairs import adapted_matrix
from fatthermo.parameters.cubic_pairs import cubic_pair_matrix
from fatthermo.parameters.user_fits import Parameters, resolve_parameters, unpack
from fatthermo.plugin import fitted_parameters as fitted
from fatthermo.plugin.corrections import corrected
from fatthermo.plugin.flashing.flasher import Flasher
from fatthermo.plugin.phases.activity import activity_phases
from fatthermo.plugin.phases.eos import EosGas, EosLiquid
from fatthermo.plugin.phases.equation_of_state import EquationOfState, with_kijs
from fatthermo.plugin.properties.identities import Component
from fatthermo.plugin.properties.packages import build_packages, records_of
from fatthermo.plugin.properties.records import partners_of
from fatthermo.plugin.thermo_types import Constants, Correlations

MODELS = ("cpa", "unifac", "srk", "pr")


def flasher(
    IDs: Iterable[Component],
    parameters: Parameters = "recommended",
    model: str = "cpa",
    combining_rule: str | None = None,
    kijs: ArrayLike | None = None,
    settings: BulkSettings | None = None,
) -> Flasher:
    """A thermo flasher for these components, in up to four fluid phases.

    Parameters
    ----------
    IDs : iterable
        Up to 150 components, each a name, a `Compound`, an `Oil` or a `Pseudocomponent`.
    parameters : str, path or Fit
        "recommended", "published" for the source papers to the digit, or a `regression.Fit` or its file.
    model : str
        "cpa", "unifac", "srk" or "pr".
    combining_rule : str, optional
        For the bonds between unlike molecules in CPA: "elliott" (the default), "arithmetic-geometric", "arithmetic" or
        "geometric".
    kijs : array, optional
        A symmetric matrix that replaces the built-in one and the pairs' local terms, [-]
    settings : thermo.bulk.BulkSettings, optional
        How states order their liquids and average over their phases. Its `VL_ID` is not used.

    Returns
    -------
    Flasher
        It serves thermo's `EquilibriumStream` too.

    Examples
    --------
    >>> import fatthermo as ft
    >>> ft.flasher(["hydrogen", "sunflower oil"]).flash(T=600.0, P=50e5, zs=[0.9, 0.1]).phase
    'VL'

    References
    ----------
    Oliveira, Pratas, Marrucho, Queimada and Coutinho, AIChE J. 2009, 55, 1604.
    """
    name, fits = unpack(resolve_parameters(parameters))
    if not is_one_of(model, MODELS):
        raise InputError(f"model={model!r} is not a model. Use one of {', '.join(map(repr, MODELS))}.")
    if combining_rule is not None:
        check_combining_rule(combining_rule)
        if model != "cpa":
            warn(f"combining_rule has no effect on model={model!r}, which has no association.", ModelWarning)
    if model == "unifac" and kijs is not None:
        raise InputError("model='unifac' has no kijs. Leave them out, or choose 'cpa', 'srk' or 'pr'.")
    IDs = list(IDs) if isinstance(IDs, Iterator) else IDs
    records = records_of(IDs, name)
    substances, (constants, correlations) = [record.substance for record in records], build_packages(records)
    fitted.warn_of_idle_fits(fits, records, model)
    fitted.add_heat_capacities(fits, records)
    label = f"fitted and {name}" if fits else name
    if model == "unifac":
        phases = activity_phases(constants, correlations, [substance.lipid for substance in substances])
        return Flasher(constants, correlations, *phases, label, settings)._citing(records, IDs)
    if model == "cpa":
        rule, partners = fitted.choose_rule(fits, records, combining_rule), partners_of(records)
        pures = fitted.cpa_pures(records, fits)
        shipped = adapted_matrix(substances, partners, pures, name, rule)
        pairs = fitted.with_fitted_pairs(shipped, fits, records, pures)
        pures = corrected(pures, records)
    else:
        rule, pures = "elliott", [record.cubic(model) for record in records]
        pairs = cubic_pair_matrix(partners_of(records), pures, model)
    eos = EquationOfState(model, rule, pures, pairs if kijs is None else with_kijs(pairs, kijs))
    return on_equation_of_state(eos, constants, correlations, label, settings)._citing(records, IDs)


def on_equation_of_state(
    eos: EquationOfState,
    constants: Constants,
    correlations: Correlations,
    parameters: str,
    settings: BulkSettings | None = None,
) -> Flasher:
    """The flasher whose gas and liquid share it."""
    gas, liquid = EosGas(eos, constants, correlations), EosLiquid(eos, constants, correlations)
    return Flasher(constants, correlations, gas, liquid, parameters, settings)
