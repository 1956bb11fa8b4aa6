"""A mixture's equation of state: its parameters as the phases hold them, and as a model for the flash."""

import json
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np

from fatthermo._warnings import warn_extrapolation_once
from fatthermo.cpa.helmholtz import Helmholtz
from fatthermo.cpa.model import Local, Pair, Pure, Tables, build_tables
from fatthermo.cpa.properties import solve_root
from fatthermo.cpa.volume import CRITICAL_PACKING
from fatthermo.cpa.workspace import LIQUID, VAPOUR
from fatthermo.equilibrium.doubt import weigh_evidence
from fatthermo.equilibrium.flash import Arrays, Fluid, Split, flash_TP
from fatthermo.errors import InputError
from fatthermo.parameters.cpa_pure import from_fields
from fatthermo.parameters.recommended import METHOD_NAME
from fatthermo.plugin.phases import ideal_gas_table
from fatthermo.plugin.stored import Storable, stored_as
from fatthermo.plugin.thermo_types import Constants, Correlations, Json


@stored_as("EquationOfState")
class EquationOfState(Storable):
    """Holds the numbers themselves, so a stored flasher gives the same results after the shipped ones change."""

    non_json_attributes = ("tables",)
    tables: Tables

    def __init__(self, model: str, rule: str, pures: Sequence[Pure], pairs: Sequence[Sequence[Pair]]) -> None:
        self.model, self.rule = model, rule
        self.pures: list[Json] = [dict(zip(vars(pure), _as_lists(vars(pure).values()), strict=True)) for pure in pures]
        self.pairs = [[*map(_as_lists, row)] for row in pairs]
        self._build(pures, pairs)

    def _custom_from_json(self, *arguments: object) -> None:
        super()._custom_from_json(*arguments)
        pures = [from_fields(fields) for fields in self.pures]
        self._build(pures, [[_from_list(pair) for pair in row] for row in self.pairs])

    def _build(self, pures: Sequence[Pure], pairs: Sequence[Sequence[Pair]]) -> None:
        self.tables = build_tables(pures, pairs, self.rule, "pr" if self.model == "pr" else "srk")

    def model_hash(self) -> int:
        """thermo's test of whether two phases share a model."""
        return hash(json.dumps([self.model, self.rule, self.pures, self.pairs], sort_keys=True))

    def __str__(self) -> str:
        return f"CPA with the {self.rule} combining rule" if self.model == "cpa" else self.model.upper()


def _as_lists(fields: Iterable[object]) -> list[Any]:
    """As they would come back from JSON."""
    return [_as_lists(one) if isinstance(one, tuple) else one for one in fields]


def _from_list(fields: list[Any]) -> Pair:
    """Format 1 ends at the source, whose wording was all that told of evidence."""
    pair = Pair(*fields)
    if len(fields) < len(Pair._fields):
        has_none = pair.source.startswith("no evidence:") or not (pair.source or pair.k)
        return pair._replace(basis="none" if has_none else "measured" if "measured" in pair.source else "predicted")
    return pair._replace(around_first=Local(*pair.around_first), around_second=Local(*pair.around_second))


class EosModel:
    """A `Model`."""

    highest_pressure, phases_hold_volumes = 500e5, True

    def __init__(self, eos: EquationOfState, constants: Constants, correlations: Correlations) -> None:
        self.eos, self.constants, self.correlations = eos, constants, correlations
        criticals = np.array([constants.Tcs, constants.Pcs, constants.omegas], float).T.copy()
        evidence = weigh_evidence(self.pair, constants.MWs)
        self._arrays = self._with_ideal_gases = Arrays(eos.tables, criticals=criticals, evidence=evidence)
        self._Tmins = [curve.equations.get(METHOD_NAME, {}).get("Tmin", 0.0) for curve in correlations.VaporPressures]
        self.warns_below = max(self._Tmins)

    def __str__(self) -> str:
        return str(self.eos)

    def split(self, T: float, P: float, zs: list[float]) -> Split:
        return flash_TP(self._arrays, T, P, zs)

    def evaluate(self, T: float, P: float, fluid: Fluid) -> tuple[Fluid, list[float]]:
        # Association moves the critical packing, so close to it the side does not tell which root the fluid is on.
        near = abs(fluid.packing - CRITICAL_PACKING) < 0.05
        sides = (LIQUID, VAPOUR) if near else (LIQUID if fluid.packing > CRITICAL_PACKING else VAPOUR,)
        roots = (solve_root(self.eos.tables, T, P, fluid.zs, side) for side in sides)
        root = min(roots, key=lambda root: abs(root.packing - fluid.packing))
        return fluid._replace(packing=root.packing, V=root.V), root.lnphis

    def pure_liquid_lnphi(self, index: int, T: float, P: float) -> float:
        pure = [float(i == index) for i in range(self.constants.N)]
        return solve_root(self.eos.tables, T, P, pure, LIQUID).lnphis[index]

    def arrays(self, with_calorics: bool) -> Arrays:
        if not with_calorics:
            return self._arrays
        curves, table = self.correlations.HeatCapacityGases, self._with_ideal_gases.table
        if not (table.size and ideal_gas_table.is_current(table, curves)):
            self._with_ideal_gases = self._arrays._replace(table=ideal_gas_table.tabulate(curves))
        return self._with_ideal_gases

    def helmholtz(self, present: list[int]) -> Helmholtz:
        return Helmholtz(self.eos.tables, present)

    def pure_source(self, index: int) -> str:
        return str(self.eos.pures[index]["source"])

    def pair(self, i: int, j: int) -> Pair:
        return _from_list(self.eos.pairs[i][j])

    def warn_outside_range(self, T: float, zs: list[float], warned: set[Hashable]) -> None:
        for z, name, Tmin in zip(zs, self.constants.names, self._Tmins, strict=True):
            if z and Tmin > T:
                message = f"{T:.5g} K is below {Tmin:.5g} K, where the parameters of {name} end. It may be solid."
                warn_extrapolation_once(warned, "T", message)


def with_kijs(pairs: Sequence[Sequence[Pair]], kijs: object) -> list[list[Pair]]:
    """The user's matrix in place of the built-in one. Cross-association stays as it is."""
    count = len(pairs)
    cure = f"kijs must be a symmetric {count} by {count} matrix of finite numbers, with zeros on the diagonal."
    try:
        matrix = np.array(kijs, dtype=float)
    except (TypeError, ValueError) as error:
        raise InputError(cure) from error
    if matrix.shape != (count, count) or not np.isfinite(matrix).all():
        raise InputError(cure)
    if matrix.diagonal().any() or not np.allclose(matrix, matrix.T, rtol=0.0, atol=1e-12):
        raise InputError(cure)
    rows = zip(((matrix + matrix.T) / 2).tolist(), pairs, strict=True)
    return [[pair.classical(k, "kij given by the user") for k, pair in zip(ks, row, strict=True)] for ks, row in rows]
