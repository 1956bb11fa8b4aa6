"""The properties of one phase on every stage, with their derivatives in T and in the logarithms of its flows."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fatthermo._compiled import Floats
from fatthermo.correlations.forms import R
from fatthermo.errors import FlashError
from fatthermo.plugin.flashing.flasher import Flasher
from fatthermo.plugin.phases.eos import EosPhase
from fatthermo.plugin.phases.ideal_gas_table import enthalpies
from fatthermo.plugin.thermo_types import Phase

_NUDGE = 1e-6
_CP_STEP = 2.0  # K; heat capacities only steer the steps, so they are kept for a whole interval
_TOLERANCE, _MAX_ITERATIONS = 1e-11, 30


class Slopes(NamedTuple):
    """By stage, then by component. `f` is a fugacity over the pressure; enthalpies are per mole of the phase."""

    ln_f: Floats
    ln_f_n: Floats
    ln_f_T: Floats
    H: Floats
    H_n: Floats  # each mole fraction times its partial molar enthalpy
    Cp: Floats


class Layers(NamedTuple):
    """A liquid that has split: each component's share in either layer, and the two as one phase."""

    shares: Floats
    whole: Slopes


class Fluids:
    """Asks thermo's phases of a flasher, about the components that are `present`."""

    def __init__(self, flasher: Flasher, present: Sequence[int]) -> None:
        self.flasher, self.present = flasher, list(present)
        self.gas, self.liquid = flasher.gas, flasher.liquids[0]
        self._ideal_Hs: dict[bytes, Floats] = {}
        self._ideal_Cps: dict[int, list[float]] = {}

    def widened(self, values: Floats) -> Floats:
        """With zeros for the flasher's other components."""
        wide = np.zeros((*values.shape[:-1], self.flasher.N))
        wide[..., self.present] = values
        return wide

    def phase(self, kind: Phase, T: float, P: float, flows: Floats) -> Phase:
        """One of thermo's."""
        return kind.to_TP_zs(float(T), float(P), self.widened(flows / flows.sum()).tolist())

    def slopes(self, kind: Phase, Ts: Floats, Ps: Floats, flows: Floats) -> Slopes:
        """Of one phase, whether or not it is stable."""
        xs = flows / flows.sum(axis=1, keepdims=True)
        ideal_Hs, wide = self._ideal_H(Ts), self.widened(xs)
        if isinstance(kind, EosPhase):
            lnphis, ln_f_T, lnphis_n, H, Cp = kind._departures(Ts, Ps, wide)
            H, Cp = H + (xs * ideal_Hs).sum(axis=1), Cp + (wide * [self._ideal_Cp(T) for T in Ts.tolist()]).sum(axis=1)
        else:
            phases = [kind.to_TP_zs(*state) for state in zip(Ts.tolist(), Ps.tolist(), wide.tolist(), strict=True)]
            rows = [(one.lnphis(), one.dlnphis_dT(), _dlnphis_dns(one), one.H(), one.Cp()) for one in phases]
            lnphis, ln_f_T, lnphis_n, H, Cp = map(np.array, zip(*rows, strict=True))
        lnphis, ln_f_T = lnphis[:, self.present], ln_f_T[:, self.present]
        lnphis_n = lnphis_n[:, self.present][:, :, self.present]
        H_n = xs * (ideal_Hs - R * Ts[:, None] ** 2 * ln_f_T)
        H_n += xs * (H - H_n.sum(axis=1))[:, None]  # an activity liquid's H need not follow its vapour pressures
        return Slopes(np.log(xs) + lnphis, np.eye(xs.shape[1]) + (lnphis_n - 1.0) * xs[:, None], ln_f_T, H, H_n, Cp)

    def _ideal_H(self, Ts: Floats) -> Floats:
        if (key := Ts.tobytes()) not in self._ideal_Hs:
            self._ideal_Hs[key] = enthalpies([self.gas.HeatCapacityGases[i] for i in self.present], Ts)
        return self._ideal_Hs[key]

    def _ideal_Cp(self, T: float) -> list[float]:
        if (interval := round(T / _CP_STEP)) not in self._ideal_Cps:
            self._ideal_Cps[interval] = [curve.T_dependent_property(T) for curve in self.gas.HeatCapacityGases]
        return self._ideal_Cps[interval]

    def incipient_gas(self, liquid: Slopes, Ts: Floats, Ps: Floats, ln_ys: Floats) -> Slopes:
        """The liquid with, for its `ln_f`, the logarithms of the gas that has those fugacities.

        They sum to one only at its bubble point. `ln_ys` is a guess.
        """
        for _ in range(_MAX_ITERATIONS):
            ys = np.exp(ln_ys)
            gas, total = self.slopes(self.gas, Ts, Ps, ys), ys.sum(axis=1, keepdims=True)
            inverse = np.linalg.inv(gas.ln_f_n + (ys / total)[:, None])
            step = np.einsum("sij,sj->si", inverse, liquid.ln_f - gas.ln_f - np.log(total))
            ln_ys = ln_ys + step
            if np.abs(step).max() < 1e-7:  # the next would be its square
                slope = np.einsum("sij,sj->si", inverse, liquid.ln_f_T - gas.ln_f_T)
                return liquid._replace(ln_f=ln_ys, ln_f_n=inverse @ liquid.ln_f_n, ln_f_T=slope)
        raise FlashError("No gas is in equilibrium with a stage's liquid.")

    def layers(self, T: float, P: float, flows: Floats, boils_at: float) -> Layers | None:
        """None if the liquid is stable as one. It is tested under a pressure that keeps it from boiling."""
        zs = self.widened(flows / flows.sum()).tolist()
        state = self.flasher.flash(T=float(T), P=1.3 * max(float(P), boils_at), zs=zs)
        if state.liquid_count < 2:
            return None
        first, second = (liquid.beta * np.array(liquid.zs)[self.present] for liquid in state.liquids[:2])
        return self.split(T, P, flows, np.log(np.maximum(first, 1e-250) / np.maximum(second, 1e-250)))

    def split(self, T: float, P: float, flows: Floats, ln_ratios: Floats) -> Layers | None:
        """By Newton's method from a close guess of each component's ratio. None if a layer is used up."""
        for _ in range(_MAX_ITERATIONS):
            shares = 1.0 / (1.0 + np.exp([-ln_ratios, ln_ratios]))
            amounts = shares @ flows / flows.sum()
            if amounts.min() < 1e-12:
                return None
            both = self.slopes(self.liquid, np.full(2, T), np.full(2, P), np.maximum(shares * flows, 1e-300))
            inverse = np.linalg.inv(both.ln_f_n[0] * shares[1] + both.ln_f_n[1] * shares[0])
            miss = both.ln_f[1] - both.ln_f[0]
            if np.abs(miss).max() < _TOLERANCE:
                return Layers(shares, _as_one(both, shares, amounts, inverse))
            ln_ratios = ln_ratios + np.clip(inverse @ miss, -3.0, 3.0)
        return None


def _as_one(both: Slopes, shares: Floats, amounts: Floats, inverse: Floats) -> Slopes:
    """The layers trade molecules as T or the flows change, and so stay in equilibrium."""
    ratios_n, ratios_T = inverse @ (both.ln_f_n[1] - both.ln_f_n[0]), inverse @ (both.ln_f_T[1] - both.ln_f_T[0])
    of_ratios, H_n = both.ln_f_n[0] * shares[1], amounts[:, None] * both.H_n
    H_of_ratios = H_n[0] * shares[1] - H_n[1] * shares[0]
    return Slopes(
        both.ln_f[0],
        both.ln_f_n[0] + of_ratios @ ratios_n,
        both.ln_f_T[0] + of_ratios @ ratios_T,
        amounts @ both.H,
        H_n.sum(axis=0) + H_of_ratios @ ratios_n,
        amounts @ both.Cp + H_of_ratios @ ratios_T,
    )


def _dlnphis_dns(phase: Phase) -> Floats:
    """For one mole. Some of thermo's own phases lack it."""
    if hasattr(phase, "dlnphis_dns"):
        return np.array(phase.dlnphis_dns())
    nudged = (np.array(phase.zs) + _NUDGE * np.eye(phase.N)) / (1.0 + _NUDGE)
    lnphis = np.array([phase.to_TP_zs(phase.T, phase.P, zs).lnphis() for zs in nudged.tolist()])
    return np.asarray((lnphis - np.array(phase.lnphis())).T / _NUDGE)
