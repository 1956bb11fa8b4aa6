"""Cutting a hydrotreater's liquid sharply, by normal boiling point."""

from bisect import bisect
from collections.abc import Iterable, Sequence

from fatthermo._warnings import trial_values
from fatthermo.errors import InputError
from fatthermo.plugin import inputs
from fatthermo.plugin.thermo_types import Constants, Stream
from fatthermo.process.streams import check_balances, flashed

LIGHT_ENDS, FUELS, RESIDUE = "light ends", ("naphtha", "jet", "diesel"), "residue"
LIGHTEST_LIQUID = 290.0  # K: between butane and the pentanes


def checked_cut_points(given: object) -> tuple[float, float]:
    """Where naphtha ends and where jet fuel does."""
    points = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else []
    if len(points) != 2:
        raise InputError(f"cut_points are two temperatures, such as (423.15, 523.15), not {given!r:.60}.")
    first, second = (inputs.within("A cut point", T, (LIGHTEST_LIQUID, 1000.0), " K") for T in points)
    if first > second:
        raise InputError(f"The cut points {first:g} and {second:g} K fall. Give the end of the naphtha first.")
    return first, second


def is_light_end(constants: Constants, index: int) -> bool:
    """Whether a stabiliser and a dryer take this component out of a fuel."""
    return bool(constants.Tbs[index] < LIGHTEST_LIQUID or constants.names[index] == "water")


def fractions(liquids: Sequence[Stream], points: tuple[float, float], lipids: int, T: float) -> dict[str, Stream]:
    """At T and the liquids' pressure. The first `lipids` components are unconverted oil, which is the residue."""
    like, constants = liquids[0], liquids[0].constants
    flows = {name: [0.0] * constants.N for name in (LIGHT_ENDS, *FUELS, RESIDUE)}
    for index, Tb in enumerate(constants.Tbs):
        name = (
            RESIDUE if index < lipids else LIGHT_ENDS if is_light_end(constants, index) else FUELS[bisect(points, Tb)]
        )
        flows[name][index] = sum(liquid.ns[index] for liquid in liquids)
    with trial_values():  # no stabiliser runs at this pressure, so only the flows of its gas mean anything
        cuts = {LIGHT_ENDS: flashed(like, flows.pop(LIGHT_ENDS), T=T, P=like.P)}
    cuts |= {name: flashed(like, ns, T=T, P=like.P) for name, ns in flows.items()}
    check_balances(liquids, list(cuts.values()), energy=None)
    return cuts
