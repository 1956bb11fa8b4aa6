"""The equation of state as thermo phases. Method names and conventions are thermo's."""

from functools import cached_property
from math import exp, inf
from typing import ClassVar, Self

import numpy as np
from fluids.numerics import trunc_exp
from thermo.phases.phase import IdealGasDeparturePhase

from fatthermo._compiled import Floats
from fatthermo.cpa import properties
from fatthermo.cpa.departures import PARTIALS
from fatthermo.cpa.model import R
from fatthermo.cpa.volume import CRITICAL_PACKING
from fatthermo.cpa.workspace import LIQUID, STABLE, STABLE_LIKELY_VAPOUR, VAPOUR
from fatthermo.equilibrium.critical import CriticalPoint
from fatthermo.equilibrium.flash import Fluid
from fatthermo.equilibrium.mechanical import Loop
from fatthermo.equilibrium.search import DENSEST_WATER
from fatthermo.errors import InputError
from fatthermo.plugin import inputs
from fatthermo.plugin.phases.derivatives import Derivatives
from fatthermo.plugin.phases.equation_of_state import EosModel, EquationOfState
from fatthermo.plugin.properties.transport import Transport
from fatthermo.plugin.stored import Versioned, stored_as
from fatthermo.plugin.thermo_types import Constants, Correlations, Phase

_SURELY_GAS_PACKING, _SURELY_GAS_LIKENESS = 0.2, 0.5


class EosPhase(Versioned, Transport, Derivatives, IdealGasDeparturePhase):
    """It takes its class's volume root where that exists, and else the other; `is_gas` and `is_liquid` tell which."""

    _OWN_ROOT: ClassVar[np.int64]
    _STABLE_ROOT: ClassVar[np.int64]
    model_attributes = ("eos", "HeatCapacityGases", "Hfs", "Gfs", "Sfs")
    obj_references = ("eos", "HeatCapacityGases", "result", "constants", "correlations", "settings")
    non_json_attributes = (*IdealGasDeparturePhase.non_json_attributes, "_all", "_loop", "_is_trial")
    ideal_gas_basis = True
    _is_trial = False

    def __init__(self, eos: EquationOfState, constants: Constants, correlations: Correlations) -> None:
        self.eos, self.constants, self.correlations, self.N = eos, constants, correlations, constants.N
        self.HeatCapacityGases = correlations.HeatCapacityGases
        self.Hfs, self.Gfs, self.Sfs = constants.Hfgs, constants.Gfgs, constants.Sfgs
        self.T, self.P, self.zs = self.T_DEFAULT, self.P_DEFAULT, [1.0 / self.N] * self.N
        self._packing, self._V, _ = properties.solve_root(eos.tables, self.T, self.P, self.zs, self._OWN_ROOT)

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self.eos}, T={self.T:g} K, P={self.P:g} Pa, zs={self.zs}>"

    __str__ = __repr__

    def _blank(self) -> Self:
        new = object.__new__(type(self))
        new.eos, new.constants, new.correlations, new.N = self.eos, self.constants, self.correlations, self.N
        new.HeatCapacityGases, new.Hfs, new.Gfs, new.Sfs = self.HeatCapacityGases, self.Hfs, self.Gfs, self.Sfs
        return new

    @property
    def eos_mix(self) -> Self:
        """thermo's flashers take a gas and a liquid of one model for cubic, and hand the gas this of the liquid."""
        return self

    def to_TP_zs(self, T: float, P: float, zs: list[float], other_eos: object = None) -> Self:
        """This phase at another temperature, pressure and composition."""
        new = self.to(zs, T, P)
        if isinstance(other_eos, EosPhase):
            # thermo's flash at T and P is starting. It keeps the first split that it finds, so steam over an oil would
            # stand where water belongs. Until it has a result, its trial phases take the root of lowest Gibbs energy.
            new._is_trial = other_eos._is_trial = True
            return new.to(zs, T, P)
        return new

    def to(self, zs: list[float], T: float | None = None, P: float | None = None, V: float | None = None) -> Self:
        """This phase at two of T, P and V."""
        if V is not None or T is None or P is None:
            return self._at_volume(zs, T, P, V)
        if not (type(T) is type(P) is float and 0.0 < T < inf and 0.0 < P < inf):
            T, P = inputs.within("T", T, inputs.T_LIMITS, " K"), inputs.within("P", P, inputs.P_LIMITS, " Pa")
        new, zs = self._blank(), inputs.amounts(zs, self.N)
        is_trial = self._is_trial and (T, P) == (self.T, self.P) and "result" not in self.__dict__
        root = self._STABLE_ROOT if is_trial and zs.count(0.0) < self.N - 1 else self._OWN_ROOT
        new.T, new.P, new.zs = T, P, zs
        new._packing, new._V, new._lnphis = properties.solve_root(self.eos.tables, T, P, zs, root)
        if is_trial:
            new.__class__, new._is_trial = EosLiquid if new._packing > CRITICAL_PACKING else EosGas, True
        return new

    def _departures(self, Ts: Floats, Ps: Floats, zs: Floats) -> tuple[Floats, ...]:
        """`lnphis`, `dlnphis_dT`, `dlnphis_dns`, `H_dep` and `Cp_dep` of many states, for a column's stages."""
        scalars, rows = properties.derivative_arrays(self.eos.tables, Ts, Ps, zs, self._OWN_ROOT)
        H, _, Cv, dP_dT, dP_dV = scalars.T[:5]
        return rows[:, 0], rows[:, 1], rows[:, PARTIALS:], H, Cv - Ts * dP_dT**2 / dP_dV - R

    def _warmed(self, T: float) -> Self:
        new, root = self._blank(), LIQUID if self._packing > CRITICAL_PACKING else VAPOUR
        new.T, new.P, new.zs = T, self.P, self.zs
        new._packing, new._V, _ = properties.solve_root(self.eos.tables, T, self.P, self.zs, root)
        return new

    def _at_volume(self, zs: list[float], T: float | None, P: float | None, V: float | None) -> Self:
        if V is None or (T is None) == (P is None):
            raise InputError("Give exactly two of T, P and V.")
        new = self._blank()
        new.zs, new._V = inputs.amounts(zs, self.N), inputs.within("V", V, (1e-9, inf), " m3/mol")
        if T is None:
            new.P = inputs.within("P", P, inputs.P_LIMITS, " Pa")
            new.T = new._temperature_at(new.P)
            new._packing = properties.packing_at(self.eos.tables, new.T, new.P, new._V, new.zs)
            return new
        new.T = inputs.within("T", T, inputs.T_LIMITS, " K")
        new._packing = properties.packing_at_T(self.eos.tables, new.T, new._V, new.zs)
        new.P = properties.pressure(self.eos.tables, new.T, new._packing, new.zs)
        if not new.P > 0.0:
            raise InputError(
                f"One phase at {new.T:g} K and {V:g} m3/mol would be under tension. Flash this state instead."
            )
        return new

    def _temperature_at(self, P: float) -> float:
        from scipy.optimize import brentq

        def excess(T: float) -> float:
            packing = properties.packing_at(self.eos.tables, T, P, self._V, self.zs)
            return properties.pressure(self.eos.tables, T, packing, self.zs) / P - 1.0 if 0 < packing < 1 else 1e9

        low = high = DENSEST_WATER
        while excess(low) > 0 and low > 10.0:
            low, high = low / 1.3, low
        while excess(high) < 0 and high < inputs.T_LIMITS[1]:
            low, high = high, high * 1.3
        if excess(low) * excess(high) > 0:
            raise InputError(f"No temperature gives one phase {P:g} Pa at {self._V:g} m3/mol. Check their units.")
        return float(brentq(excess, low, high, xtol=1e-12, rtol=1e-15))

    def _model(self, gas: Phase) -> EosModel:
        return EosModel(self.eos, self.constants, self.correlations)

    def _of_split(self, T: float, P: float, fluid: Fluid) -> Self:
        """The phase that a flash found."""
        new = self._blank()
        new.T, new.P, new.zs, new._packing, new._V = T, P, fluid.zs, fluid.packing, fluid.V
        return new

    @cached_property
    def _lnphis(self) -> list[float]:
        return self._all.lnphis

    @cached_property
    def _all(self) -> properties.Derivatives:
        return properties.derivatives(self.eos.tables, self.T, self.P, self._packing, self.zs)

    @property
    def is_gas(self) -> bool:
        """As a flash labelled it; else whether it is loosely packed, or too hot to condense at this composition."""
        if label := self.__dict__.get("assigned_phase"):
            return bool(label == "g")
        return self._packing < CRITICAL_PACKING or self._all.gas_likeness > 0.0

    @property
    def is_liquid(self) -> bool:
        """Whether it is not a gas."""
        return not self.is_gas

    @property
    def force_phase(self) -> str | None:
        """Overrules thermo's own test, which calls hot hydrogen a liquid.

        It fails on two phases forced to be gas, so a dense near-critical fluid is left to it.
        """
        if self._packing < _SURELY_GAS_PACKING or self._all.gas_likeness > _SURELY_GAS_LIKENESS:
            return "g"
        return None if self.is_gas else "l"

    def V(self) -> float:
        return self._V

    def V_untranslated(self) -> float:
        """The volume of the equation of state itself, m3/mol, as a paper that gives its parameters would print it."""
        return properties.covolume(self.eos.tables, properties.fractions(self.zs)) / self._packing

    def lnphis(self) -> list[float]:
        return self._lnphis

    def lnphis_lowest_Gibbs(self) -> list[float]:
        if self._is_trial:
            return self._lnphis
        return properties.solve_root(self.eos.tables, self.T, self.P, self.zs, self._STABLE_ROOT).lnphis

    lnphis_G_min = lnphis_lowest_Gibbs

    def fugacities_lowest_Gibbs(self) -> list[float]:
        return [self.P * z * trunc_exp(lnphi) for z, lnphi in zip(self.zs, self.lnphis_lowest_Gibbs(), strict=True)]

    @cached_property
    def _loop(self) -> Loop:
        return Loop(self.eos.tables, self.zs)

    def _set_mechanical_critical_point(self) -> CriticalPoint:
        self._mechanical_critical_T, self._mechanical_critical_P, self._mechanical_critical_V = self._loop.top
        return self._loop.top

    def P_transitions(self) -> list[float]:
        """Where a root ends at this temperature."""
        ends = [self._loop.spinodal_pressure(self.T, side) for side in (True, False)] if self.Tmc() > self.T else []
        return [P for P in ends if P > 0.0]

    def T_transitions(self) -> list[float]:
        """Where a root ends at this pressure."""
        return [T for side in (False, True) if (T := self._loop.spinodal_temperature(self.P, side))]

    def dlnphis_dT(self) -> list[float]:
        return self._all.dlnphis_dT

    def dlnphis_dP(self) -> list[float]:
        return [volume / (R * self.T) - 1.0 / self.P for volume in self._all.partial_volumes]

    def dlnphis_dns(self) -> list[list[float]]:
        return self._all.dlnphis_dns

    # Compositions are normalised on the way in, so derivatives in mole fractions equal those in mole numbers.
    dlnphis_dzs = dlnphis_dns

    def dV_dzs(self) -> list[float]:
        return [volume - self._V for volume in self._all.partial_volumes]

    def dH_dep_dzs(self) -> list[float]:
        return [-R * self.T**2 * slope - self.H_dep() for slope in self.dlnphis_dT()]

    def dS_dep_dzs(self) -> list[float]:
        pairs = zip(self._lnphis, self.dlnphis_dT(), strict=True)
        return [-R * (lnphi + self.T * slope) - self.S_dep() for lnphi, slope in pairs]

    def phi_pures(self) -> list[float]:
        """Each component alone at this T and P, on this phase's side of the isotherm."""
        root = VAPOUR if self.is_gas else LIQUID
        solved = (properties.solve_root(self.eos.tables, self.T, self.P, zs, root) for zs in np.eye(self.N).tolist())
        return [exp(pure.lnphis[index]) for index, pure in enumerate(solved)]

    def dP_dT(self) -> float:
        return self._all.dP_dT

    def dP_dV(self) -> float:
        return self._all.dP_dV

    def d2P_dT2(self) -> float:
        return self._all.d2P_dT2

    def d2P_dV2(self) -> float:
        return self._all.d2P_dV2

    def d2P_dTdV(self) -> float:
        return self._all.d2P_dTdV

    dP_dT_V, dP_dV_T, d2P_dT2_V, d2P_dV2_T = dP_dT, dP_dV, d2P_dT2, d2P_dV2

    def H_dep(self) -> float:
        return self._all.H_dep

    def S_dep(self) -> float:
        return self._all.S_dep

    def G_dep(self) -> float:
        return R * self.T * sum(z * lnphi for z, lnphi in zip(self.zs, self._lnphis, strict=True)) / sum(self.zs)

    def Cv_dep(self) -> float:
        return self._all.Cv_dep

    def Cp_dep(self) -> float:
        return self.Cv_dep() - self.T * self.dP_dT() ** 2 / self.dP_dV() - R

    dH_dep_dT = dH_dep_dT_P = Cp_dep


@stored_as("EosGas")
class EosGas(EosPhase):
    """The gas of a flasher on an equation of state."""

    _OWN_ROOT, _STABLE_ROOT = VAPOUR, STABLE_LIKELY_VAPOUR


@stored_as("EosLiquid")
class EosLiquid(EosPhase):
    """A liquid of a flasher on an equation of state."""

    _OWN_ROOT, _STABLE_ROOT = LIQUID, STABLE
