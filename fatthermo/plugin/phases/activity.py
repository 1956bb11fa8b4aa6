"""model="unifac": thermo's modified UNIFAC (Dortmund) liquid and ideal gas, on our correlations."""

from collections.abc import Callable, Hashable, Sequence
from itertools import combinations, compress, product
from math import exp, inf, log
from typing import Self

import numpy as np
import thermo
from thermo.unifac import DOUFSG, UNIFAC

from fatthermo._warnings import warn
from fatthermo.correlations.forms import R
from fatthermo.cpa.helmholtz import Helmholtz
from fatthermo.cpa.model import Pair
from fatthermo.equilibrium.activity import Groups
from fatthermo.equilibrium.doubt import weigh_evidence
from fatthermo.equilibrium.flash import Arrays, Fluid, Split, flash_TP
from fatthermo.errors import ModelWarning, UnsupportedError
from fatthermo.molecules.lipid import Lipid
from fatthermo.parameters import fitted, unifac
from fatthermo.parameters.sets import is_modelled
from fatthermo.plugin import inputs
from fatthermo.plugin.phases import activity_table
from fatthermo.plugin.phases.calorics import Calorics
from fatthermo.plugin.phases.compression import Compressed, Compression
from fatthermo.plugin.phases.derivatives import ActivityDerivatives
from fatthermo.plugin.properties.transport import Transport
from fatthermo.plugin.stored import Versioned, stored_as
from fatthermo.plugin.thermo_types import Constants, Correlations, Phase

_COLDEST = 50.0  # K; its exponentials overflow not far below


class _KeepsPackages(Versioned, Transport, ActivityDerivatives):
    """thermo's phases drop their packages on `to`, and with them their density by mass and their viscosity."""

    N: int

    def _with_packages(self, new: Phase) -> Phase:
        new.constants, new.correlations = self.constants, self.correlations
        return new

    def to_TP_zs(self, T: float, P: float, zs: list[float]) -> Phase:
        return self._with_packages(super().to_TP_zs(T, P, inputs.amounts(zs, self.N)))  # type: ignore[misc]

    def to(self, zs: list[float], T: float | None = None, P: float | None = None, V: float | None = None) -> Phase:
        return self._with_packages(super().to(inputs.amounts(zs, self.N), T, P, V))  # type: ignore[misc]

    def _of_split(self, T: float, P: float, fluid: Fluid) -> Self:
        """The phase that a flash found."""
        phase: Self = self.to_TP_zs(T, P, fluid.zs)
        return phase

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: T={self.T:g} K, P={self.P:g} Pa, zs={self.zs}>"


@stored_as("IdealGas")
class IdealGas(_KeepsPackages, thermo.IdealGas):
    """The vapour over an activity liquid."""

    def phi_pures(self) -> list[float]:
        return [1.0] * self.N

    def G_dep_phi_consistency(self) -> float:
        """thermo's relative error would be zero over zero."""
        return 0.0

    H_dep_phi_consistency = S_dep_phi_consistency = G_dep_phi_consistency


@stored_as("UnifacLiquid")
class UnifacLiquid(_KeepsPackages, thermo.GibbsExcessLiquid):
    """thermo's liquid takes its heat capacity from the vapour pressure; this one takes it from its own correlation.

    As it stands it is incompressible and on Dortmund's own groups: the liquid of format 1, and the benchmarks' peer.
    """

    def _mean(self, of_pure: Callable[[Calorics], float]) -> float:
        return sum(z * of_pure(pure) for z, pure in zip(self.zs, self.HeatCapacityGases, strict=True) if z)

    def H(self) -> float:
        return self._mean(lambda pure: pure.liquid_H(self.T)) + float(self.GibbsExcessModel.HE())

    def S(self) -> float:
        mixing = -R * sum(z * log(z) for z in self.zs if z)
        return self._mean(lambda pure: pure.liquid_S(self.T)) + mixing + float(self.GibbsExcessModel.SE())

    def Cp(self) -> float:
        return self._mean(lambda pure: pure.liquid_Cp(self.T)) + float(self.GibbsExcessModel.CpE())

    def dS_dT(self) -> float:
        return self.Cp() / self.T

    def dH_dP(self) -> float:
        """Zero, as is dS/dP."""
        return 0.0

    dH_dT = dH_dT_P = Cp
    dS_dT_P = dS_dT
    dS_dP = dS_dP_T = dH_dP_T = dH_dP

    def G_dep(self) -> float:
        return R * self.T * float(sum(z * lnphi for z, lnphi in zip(self.zs, self.lnphis(), strict=True)))

    def _model(self, gas: Phase) -> "ActivityModel":
        return ActivityModel(gas, self)

    def _group_volumes(self) -> list[float]:
        numbers = {number for groups in self.constants.UNIFAC_Dortmund_groups for number in groups}
        return [DOUFSG[number].R for number in sorted(numbers)]

    def _pure_fugacity(self, index: int, T: float, P: float) -> float:
        return float(self.VaporPressures[index].T_dependent_property(T))

    def _is_refitted(self, index: int) -> bool:
        return False


@stored_as("CompressibleLiquid")
class CompressibleLiquid(Compressed, UnifacLiquid):
    """The liquid of model="unifac". The components that are `refitted` have main groups of ours."""

    obj_references = (*UnifacLiquid.obj_references, "compressions")
    non_json_attributes = (*UnifacLiquid.non_json_attributes, "_squeezed", "_ln_poyntings")
    model_attributes = (*UnifacLiquid.model_attributes, "compressions")

    group_volumes: list[float]
    refitted: list[bool]

    def transfer_data(self, new: Self, zs: list[float], T: float, T_equal: bool) -> Self:
        new.compressions, new.group_volumes, new.refitted = self.compressions, self.group_volumes, self.refitted
        super().transfer_data(new, zs, T, T_equal)
        return new

    def _group_volumes(self) -> list[float]:
        return self.group_volumes

    def _pure_fugacity(self, index: int, T: float, P: float) -> float:
        return super()._pure_fugacity(index, T, P) * exp(self.compressions[index].ln_poynting(T, P))

    def _is_refitted(self, index: int) -> bool:
        return self.refitted[index]


class ActivityModel:
    """A `Model`."""

    highest_pressure, warns_below, phases_hold_volumes = 10e5, inf, False

    def __init__(self, gas: Phase, liquid: Phase) -> None:
        self.gas, self.liquid, model, own = gas, liquid, liquid.GibbsExcessModel, liquid.constants
        constants = np.column_stack([model.Qs, liquid._group_volumes(), model.psi_a, model.psi_b, model.psi_c])
        groups = Groups(np.array(model.vs, float).T.copy(), np.ascontiguousarray(constants, float))
        criticals = np.array([own.Tcs, own.Pcs, own.omegas], float).T.copy()
        self._arrays = Arrays(groups=groups, criticals=criticals, evidence=weigh_evidence(self.pair, own.MWs))
        self._fingerprint: list[object] = []

    def __str__(self) -> str:
        return "modified UNIFAC (Dortmund) under an ideal gas"

    def split(self, T: float, P: float, zs: list[float]) -> Split:
        if T < _COLDEST:
            raise UnsupportedError(f"UNIFAC cannot be computed at {T:g} K, below {_COLDEST:g} K. Check the unit.")
        pure = np.array([self.liquid._pure_fugacity(index, T, P) for index in range(self.liquid.N)])
        if not np.all(pure > 0.0):
            raise UnsupportedError(f"A vapour pressure is too small to compute with at {T:g} K. Try a warmer state.")
        return flash_TP(self._arrays._replace(table=activity_table.at_one_state(pure)), T, P, zs)

    def evaluate(self, T: float, P: float, fluid: Fluid) -> tuple[Fluid, list[float]]:
        return fluid, (self.gas if fluid.is_gas else self.liquid).to_TP_zs(T, P, fluid.zs).lnphis()

    def pure_liquid_lnphi(self, index: int, T: float, P: float) -> float:
        return log(self.liquid._pure_fugacity(index, T, P) / P)

    def arrays(self, with_calorics: bool) -> Arrays | None:
        if not isinstance(self.liquid, CompressibleLiquid):
            return None
        pures = self.liquid.compressions, self.liquid.HeatCapacityGases
        if (fingerprint := activity_table.fingerprint(*pures)) != self._fingerprint:
            self._arrays = self._arrays._replace(table=activity_table.tabulate(*pures))
            self._fingerprint = fingerprint
        return self._arrays

    def helmholtz(self, present: list[int]) -> Helmholtz:
        raise UnsupportedError("An activity model has no critical point or envelope. Use model='cpa', 'srk' or 'pr'.")

    def pure_source(self, index: int) -> None:
        return None

    def pair(self, i: int, j: int) -> Pair:
        refitted = ", refitted for glycerol and glycerides" * any(map(self.liquid._is_refitted, (i, j)))
        own = self.liquid.constants.UNIFAC_Dortmund_groups
        mains = product(*({DOUFSG[number].main_group_id for number in own[index]} for index in (i, j)))
        if any(one != other and other not in thermo.unifac.DOUFIP2016[one] for one, other in mains):
            return Pair(source="no evidence: modified UNIFAC lacks an interaction between their groups")
        return Pair(source=f"predicted by modified UNIFAC (Dortmund, 2016 parameters{refitted})", basis="predicted")

    def warn_outside_range(self, T: float, zs: list[float], warned: set[Hashable]) -> None:
        for curve in compress(self.liquid.VaporPressures, zs):
            curve.T_dependent_property(T)  # warns by itself


def activity_phases(
    constants: Constants, correlations: Correlations, lipids: Sequence[Lipid | None]
) -> tuple[IdealGas, UnifacLiquid]:
    """The gas and the liquid."""
    gas, peer = dortmund_phases(constants, correlations, lipids)
    counts = [unifac.subgroups(*own) for own in zip(constants.UNIFAC_Dortmund_groups, lipids, strict=True)]
    groups, plain = sorted({group for own in counts for group in own}), peer.GibbsExcessModel
    model = UNIFAC(
        T=plain.T,
        xs=plain.xs,
        rs=plain.rs,
        qs=plain.qs,
        Qs=[group.area for group in groups],
        vs=[[own.get(group, 0) for own in counts] for group in groups],
        psi_abc=unifac.interactions(groups, fitted.load(fitted.UNIFAC_FILE)).tolist(),
        version=1,
    )
    curves = correlations.VaporPressures, correlations.VolumeLiquids, gas.HeatCapacityGases
    liquid = CompressibleLiquid(*curves, model, equilibrium_basis="Poynting", **_formation(constants))
    liquid.compressions = [Compression(constants, correlations, index) for index in range(constants.N)]
    liquid.group_volumes, liquid.incompressible = [group.volume for group in groups], False
    liquid.refitted = [any(group.is_ours for group in own) for own in counts]
    return gas, liquid


def dortmund_phases(
    constants: Constants, correlations: Correlations, lipids: Sequence[Lipid | None]
) -> tuple[IdealGas, UnifacLiquid]:
    """The same with Dortmund's parameters alone and no effect of pressure, for the benchmarks to compare with."""
    groups = constants.UNIFAC_Dortmund_groups
    if lacking := [name for name, own in zip(constants.names, groups, strict=True) if not own]:
        raise UnsupportedError(
            f"UNIFAC has no groups for {', '.join(lacking)}. Use model='cpa', which takes gases too."
        )
    zs = [1.0 / constants.N] * constants.N
    model = UNIFAC.from_subgroups(T=298.15, xs=zs, chemgroups=groups, version=1)
    families = {DOUFSG[n].main_group_id: DOUFSG[n].main_group for own in groups for n in own}
    for one, other in combinations(sorted(families), 2):
        if other not in thermo.unifac.DOUFIP2016[one]:
            warn(
                f"UNIFAC has no parameters between {families[one]} and {families[other]}; it takes zero.", ModelWarning
            )
    calorics = [
        Calorics(constants, correlations, index, bool(lipid and is_modelled(lipid.species[0][0])))
        for index, lipid in enumerate(lipids)
    ]
    curves = correlations.VaporPressures, correlations.VolumeLiquids, calorics
    return IdealGas(calorics, zs=zs, **_formation(constants)), UnifacLiquid(*curves, model, **_formation(constants))


def _formation(constants: Constants) -> dict[str, list[float]]:
    return {"Hfs": constants.Hfgs, "Gfs": constants.Gfgs, "Sfs": constants.Sfgs}
