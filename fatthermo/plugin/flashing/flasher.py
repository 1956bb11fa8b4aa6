"""The flasher: thermo's interface, over the compiled stability test and phase split."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from concurrent.futures import Executor
from copy import deepcopy
from functools import cached_property
from itertools import combinations
from math import inf, log
from typing import Self, cast

import thermo
from numpy.typing import ArrayLike
from thermo.bulk import BulkSettings

from fatthermo._notebook import summary
from fatthermo._warnings import trial_values, warn_extrapolation_once
from fatthermo.crystals.mixture import HOTTEST_FAT
from fatthermo.equilibrium import flash as compiled
from fatthermo.equilibrium.critical import CriticalPoint
from fatthermo.equilibrium.flash import Split
from fatthermo.equilibrium.polish import polish
from fatthermo.equilibrium.workspace import MAX_PHASES
from fatthermo.errors import FlashError, InputError, UnsupportedError
from fatthermo.plugin import inputs
from fatthermo.plugin.flashing import batch, envelopes, solutions
from fatthermo.plugin.flashing.envelopes import Envelope
from fatthermo.plugin.flashing.evidence import Doubts
from fatthermo.plugin.flashing.liquid_liquid import LiquidLiquid
from fatthermo.plugin.flashing.results import FlashResults
from fatthermo.plugin.flashing.solids import Solids
from fatthermo.plugin.flashing.specifications import COMPILED, P_START, T_START, UNITS, Feed
from fatthermo.plugin.flashing.states import as_phases, build_state
from fatthermo.plugin.phases import ideal_gas_table
from fatthermo.plugin.phases.model import Model
from fatthermo.plugin.properties.provenance import constant_sources, curve_sources, pair_source
from fatthermo.plugin.properties.records import CURVE_CLASSES, Record
from fatthermo.plugin.stored import Versioned, stored_as
from fatthermo.plugin.thermo_types import Constants, Correlations, Json, Phase, State

_BY_MASS = {"H_mass": "H", "S_mass": "S", "U_mass": "U"}
_LIMITS = {"T": inputs.T_LIMITS, "P": inputs.P_LIMITS, "VF": (0.0, 1.0), "V": (1e-9, inf)}
_TABLE_TOLERANCE = 2e-5  # J/mol
_SAME_BRANCH_IN_T, _SAME_BRANCH_IN_P = 0.1, 0.7  # from a hot start, in the logarithm


def _checked(settings: object) -> BulkSettings:
    if not isinstance(settings, BulkSettings):
        raise InputError(f"settings={settings!r:.60} is not what a flash takes. Give a thermo.bulk.BulkSettings.")
    return settings


@stored_as("Flasher")
class Flasher(Solids, LiquidLiquid, Versioned, thermo.flash.Flash):
    """A thermo `Flash` for up to four fluid phases. `fatthermo.flasher` or `Flasher.from_json` makes one.

    Attributes
    ----------
    constants, correlations : thermo's packages
        The components' constants and curves.
    gas, liquid : thermo.Phase
        They work in thermo's own flashers. On an equation of state a phase also has `V_untranslated()`.
    liquids : list of thermo.Phase
        The liquid, three times, as `thermo.FlashVLN` takes it.

    Examples
    --------
    >>> import fatthermo as ft
    >>> import thermo
    >>> flasher = ft.flasher(["water", "sunflower oil"])
    >>> thermo.EquilibriumStream(flasher, T=330.0, P=1e5, ms=[0.2, 1.0]).phase
    'LL'
    """

    non_json_attributes = ("_warned", "_model", "_entries", "_doubts", "_last_solid")
    supports_VF_flash, supports_SF_flash, skip_solids, solids = True, False, True, None
    max_phases = MAX_PHASES
    _sources: Sequence[dict[str, Json]] = ()
    _entries: Sequence[object] = ()  # as the user gave them, so that a stream's oils can be split again

    def __init__(
        self,
        constants: Constants,
        correlations: Correlations,
        gas: Phase,
        liquid: Phase,
        parameters: str,
        settings: BulkSettings | None = None,
    ) -> None:
        self.constants, self.correlations, self.N = constants, correlations, constants.N
        self.settings = BulkSettings() if settings is None else _checked(settings)
        self.gas, self.liquid, self.liquids = gas, liquid, [liquid] * (MAX_PHASES - 1)
        self.phases = [gas, *self.liquids]
        self._parameters = parameters
        self._finish_initialization_base()

    def __repr__(self) -> str:
        return f"<Flasher for {', '.join(self.constants.names)}: {self._description()}>"

    def _repr_html_(self) -> str:
        of = self.constants
        components = zip(of.names, of.formulas, of.MWs, of.Tms, of.Tbs, of.Tcs, strict=True)
        weakest_first = sorted(self._pairs(), key=lambda pair: ("none", "predicted", "measured").index(pair["basis"]))
        pairs = [
            (" + ".join(one["names"]), one["basis"], one["error"] and f"{one['error']:.2f}") for one in weakest_first
        ]
        return summary(
            f"Flasher: {self._description()}",
            [("component", "formula", "MW, g/mol", "Tm, K", "Tb, K", "Tc, K"), *components],
            [("pair", "basis", "error in ln fugacity"), *pairs],
            note="provenance() has the source and the error of every value.",
        )

    @cached_property
    def _model(self) -> Model:  # type: ignore[override]
        return cast(Model, self.liquid._model(self.gas))

    @cached_property
    def _doubts(self) -> Doubts:
        return Doubts(self._model, self.constants.names)

    @cached_property
    def _last_solid(self) -> float:
        """K, above which nothing is solid."""
        return float(max([0.0, *filter(None, self.constants.Tms), *(HOTTEST_FAT for oil in self._oils or () if oil)]))

    def _description(self) -> str:
        return f"{self._model}, {self._parameters} parameters"

    def _citing(self, records: Sequence[Record], entries: Iterable[object]) -> Self:
        self._sources, self._entries = list(map(constant_sources, records)), tuple(entries)
        self._oils = [record.substance.molecules for record in records]
        return self

    def provenance(self) -> dict[str, list[Json]]:
        """Where each number came from, and how good it is.

        Returns
        -------
        dict
            Its "components" each have a `name`, `constants`, `properties` and `equation_of_state`. There an `error` is
            the band that holds nine in ten left-out measurements: in a constant's own unit, relative for a property,
            and None where it was not assessed. Its "pairs" each have `names`, a `source`, and kij = `kij` +
            `kij_over_T` / T. A pair's `basis` is "measured", "predicted" or "none", `evidence` is False for the last,
            and its `error` is in the logarithm of a fugacity.

        Examples
        --------
        >>> import fatthermo as ft
        >>> pairs = ft.flasher(["hydrogen", "triolein", "oleic acid"]).provenance()["pairs"]
        >>> [pair["basis"] for pair in pairs[:2]]
        ['measured', 'predicted']
        """
        names, correlations = self.constants.names, self.correlations
        components = [
            {
                "name": name,
                "constants": deepcopy(self._sources[i]) if self._sources else {},
                "properties": curve_sources({of: getattr(correlations, of)[i] for of in CURVE_CLASSES}),
                "equation_of_state": self._model.pure_source(i),
            }
            for i, name in enumerate(names)
        ]
        return {"components": components, "pairs": self._pairs()}

    def _pairs(self) -> list[Json]:
        names, indices = self.constants.names, combinations(range(self.N), 2)
        return [{"names": [names[i], names[j]]} | pair_source(self._model.pair(i, j)) for i, j in indices]

    @classmethod
    def from_json(cls, json_repr: Json, cache: object = None) -> Self:
        """The flasher that `as_json()` stored, in this release or an earlier one.

        Parameters
        ----------
        json_repr : dict
            What `as_json()` gave. Unlike thermo's method, this leaves it as it was.
        cache : dict, optional
            For thermo's own callers.

        Returns
        -------
        Flasher
            It gives the same results, even after the shipped parameters change.

        Examples
        --------
        >>> import fatthermo as ft
        >>> stored = ft.flasher(["hexane", "triolein"]).as_json()
        >>> ft.Flasher.from_json(stored).constants.names
        ['hexane', 'triolein']
        """
        try:
            return cast(Self, super().from_json(deepcopy(json_repr), cache))
        except (KeyError, TypeError, IndexError) as error:
            raise InputError(f"This is not what a flasher's as_json() gives, or not all of it ({error!r}).") from error

    def flash(
        self,
        zs: ArrayLike | None = None,
        T: float | None = None,
        P: float | None = None,
        VF: float | None = None,
        *,
        solution: str | int | None = None,
        solution_target: float | None = None,
        settings: BulkSettings | None = None,
        hot_start: State = None,
        dest: State = None,
        retry: bool = False,
        **others: float | None,
    ) -> State:
        """The stable state of a feed at two specifications.

        Give T or P with any other of T, P, VF, V, H, S and U; or VF or V with H, S or U.

        Parameters
        ----------
        zs : list of float
            Mole fractions of the feed, which a single component does not need, [-]
        T : float, optional
            Temperature, [K]
        P : float, optional
            Pressure, [Pa]
        VF : float, optional
            Vapour fraction by moles, [-]
        solution : str or int, optional
            Which to take where several stable states meet the specifications: "high" or "low" in the T or P that is
            sought, an index in that order, or as in thermo a property to make least, such as "V" or "-S".
        solution_target : float, optional
            The state is taken whose `solution` property is nearest to this, [that property's unit]
        settings : thermo.bulk.BulkSettings, optional
            Replaces the flasher's for this state.
        hot_start : thermo.EquilibriumState, optional
            An earlier state, where a search starts. The stability test always runs.
        dest, retry : optional
            For thermo's own callers.
        **others : float
            `V` [m3/mol], `H` and `U` [J/mol], `S` [J/(mol K)], or thermo's `rho`, `rho_mass`, `H_mass`, `S_mass`,
            `U_mass` and `H_reactive`. H and S are zero for the pure ideal gases at 298.15 K and 1 atm.

        Returns
        -------
        thermo.EquilibriumState
            With its liquids in order of falling density.

        Raises
        ------
        FlashError
            If no state passes the stability test and the checks of its balance and fugacities.

        Examples
        --------
        >>> import fatthermo as ft
        >>> flasher = ft.flasher(["hydrogen", "water", "sunflower oil"])
        >>> state = flasher.flash(T=350.0, P=50e5, zs=[0.6, 0.3, 0.1])
        >>> state.phase, round(flasher.flash(P=50e5, H=state.H(), zs=state.zs).T, 6)
        ('VLL', 350.0)

        References
        ----------
        Michelsen, Fluid Phase Equilib. 1982, 9, 1, for the stability test.
        """
        if hot_start is not None:
            inputs.check_earlier_state(hot_start)
        if not (dest is None or callable(dest)):
            raise InputError(f"dest={dest!r:.60} must be a class such as thermo's EquilibriumState. Leave it out.")
        settings = self.settings if settings is None else _checked(settings)
        feed = inputs.mole_fractions(zs, self.N)
        if solution is not None or solution_target is not None:
            given = self._specifications(feed, {"T": T, "P": P, "VF": VF, **others})
            split, specs = self._choose(feed, given, solution, solution_target), {"zs": feed, **given}
        elif T is None or P is None or VF is not None or others:
            given = self._specifications(feed, {"T": T, "P": P, "VF": VF, **others})
            split, specs = self._split(feed, given, hot_start), {"zs": feed, **given}
        else:  # the commonest, by the shortest way
            T, P = inputs.within("T", T, inputs.T_LIMITS, " K"), inputs.within("P", P, inputs.P_LIMITS, " Pa")
            split, specs = self._model.split(T, P, feed), {"zs": feed, "T": T, "P": P}
        state = build_state(self, split, feed, specs, settings, dest)
        if self._model.warns_below > split.T or self._model.highest_pressure < split.P:
            self._warn_outside_range(state)
        if self._last_solid >= split.T:
            self._warn_if_solid(state)
        if split.doubt != 0:
            self._doubts.warn(self._doubts.about(split))
        return state

    def flash_many(
        self,
        *,
        zs: ArrayLike | None = None,
        T: ArrayLike | None = None,
        P: ArrayLike | None = None,
        H: ArrayLike | None = None,
        S: ArrayLike | None = None,
        VF: ArrayLike | None = None,
        properties: Iterable[str] = (),
        executor: Executor | None = None,
        progress: bool | None = None,
    ) -> FlashResults:
        """Flash arrays of states at P with T, H, S or VF, or at T with VF, on all cores. The arrays broadcast.

        Parameters
        ----------
        zs : array
            Mole fractions, with the components on the last axis, [-]
        T : array, optional
            Temperatures, [K]
        P : array, optional
            Pressures, [Pa]
        H : array, optional
            Enthalpies, [J/mol]
        S : array, optional
            Entropies, [J/(mol K)]
        VF : array, optional
            Vapour fractions by mole, [-]
        properties : list of str, optional
            What to compute for each phase: "rho_mass", "rho", "V", "Cp", "Cp_mass", "Cv", "mu", "nu" or "k".
        executor : concurrent.futures.Executor, optional
            Where to do the work instead, such as on a cluster.
        progress : bool, optional
            Whether to show progress. By default a long run shows it on a terminal.

        Returns
        -------
        FlashResults
            A state that fails is marked there, with one `FailedStatesWarning` for all.

        Examples
        --------
        >>> import fatthermo as ft
        >>> flasher = ft.flasher(["hydrogen", "water", "sunflower oil"])
        >>> flasher.flash_many(T=[350.0, 600.0], P=50e5, zs=[0.6, 0.3, 0.1]).phase_count.tolist()
        [3, 2]
        """
        return batch.flash_many(self, zs, {"T": T, "P": P, "H": H, "S": S, "VF": VF}, properties, executor, progress)

    def critical_point(self, zs: ArrayLike | None = None) -> CriticalPoint:
        """Where a feed's gas and liquid become one, by the equation of state.

        Parameters
        ----------
        zs : list of float
            Mole fractions, which a single component does not need, [-]

        Returns
        -------
        T : float
            Temperature, [K]
        P : float
            Pressure, [Pa]
        V : float
            Molar volume, [m3/mol]

        Examples
        --------
        >>> import fatthermo as ft
        >>> round(ft.flasher(["carbon dioxide"]).critical_point().T)
        304

        References
        ----------
        Heidemann and Khalil, AIChE J. 1980, 26, 769.
        """
        return envelopes.critical_point(self._model, inputs.mole_fractions(zs, self.N))

    def envelope(self, zs: ArrayLike | None = None, *, P_min: float = 1e3, P_max: float = 1000e5) -> Envelope:
        """A feed's dew and bubble lines in T and P, by the equation of state.

        Parameters
        ----------
        zs : list of float
            Mole fractions, [-]
        P_min, P_max : float
            The line starts at the dew point at `P_min`, and ends where it leaves this range, [Pa]

        Returns
        -------
        Envelope
            The points along the line.

        Examples
        --------
        >>> import fatthermo as ft
        >>> line = ft.flasher(["methane", "butane"]).envelope([0.5, 0.5], P_min=1e5)
        >>> bool(line.is_dew[0]), bool(line.is_dew[-1])
        (True, False)

        References
        ----------
        Michelsen, Fluid Phase Equilib. 1980, 4, 1.
        """
        return envelopes.envelope(self._model, self._flash, inputs.mole_fractions(zs, self.N), P_min, P_max)

    def _flash(self, feed: object, passed: Mapping[str, object]) -> State:
        """Without the warnings about the result."""
        zs = inputs.mole_fractions(feed, self.N)
        given = self._specifications(zs, passed)
        return self._state(self._split(zs, given, None), zs, given)

    def _choose(self, zs: list[float], given: dict[str, float], solution: object, target: float | None) -> Split:
        choose = solutions.chooser(
            solution, None if target is None else inputs.number("solution_target", target), given
        )
        with trial_values():
            splits = solutions.all_splits(self._feed(zs, None), given, self._split(zs, given, None))
            states = [self._state(split, zs, given) for split in splits]
            chosen = choose(states)
        split = next(split for split, state in zip(splits, states, strict=True) if state is chosen)
        return polish(split, zs, self._model.evaluate)

    def _split(self, zs: list[float], given: dict[str, float], hot_start: State) -> Split:
        try:
            if "T" in given and "P" in given:
                return self._model.split(given["T"], given["P"], zs)
            with trial_values():
                compiled_split = self._solve_compiled(zs, given, hot_start)
                return compiled_split or polish(self._feed(zs, hot_start).solve(given), zs, self._model.evaluate)
        except FlashError as error:
            error.state = {**given, "zs": zs}
            raise

    def _solve_compiled(self, zs: list[float], given: dict[str, float], hot_start: State) -> Split | None:
        """None unless the compiled flash takes these specifications, and finds the state."""
        columns = COMPILED.get(frozenset(given))
        if columns is None or (arrays := self._model.arrays(with_calorics="VF" not in given)) is None:
            return None
        (target,) = (value for name, value in given.items() if name not in ("T", "P"))
        T = given.get("T", T_START if hot_start is None else hot_start.T)
        split, state = compiled.flash_state(arrays, columns, zs, T, given.get("P", P_START), target)
        if not split.fluids:
            return None
        if "VF" in given:  # a fraction may be met more than once, and a hot start chooses where
            if hot_start is None:
                return split
            near_in_T, near_in_P = abs(log(split.T / hot_start.T)), abs(log(split.P / hot_start.P))
            return split if (near_in_P < _SAME_BRANCH_IN_P if "T" in given else near_in_T < _SAME_BRANCH_IN_T) else None
        is_entropy = "S" in given
        if arrays.groups.counts.size:  # its table was checked when it was made
            return split
        error = state[compiled.IDEAL_COLUMN] - ideal_gas_table.exact(
            self.gas.HeatCapacityGases, zs, split.T, is_entropy
        )
        return split if abs(error) * (split.T if is_entropy else 1.0) < _TABLE_TOLERANCE else None

    def _feed(self, zs: list[float], hot_start: State) -> Feed:
        critical = zip(zs, self.constants.Tcs, self.constants.Pcs, self.constants.omegas, strict=True)
        start = None if hot_start is None else (hot_start.T, hot_start.P)
        return Feed(lambda T, P: self._model.split(T, P, zs), self._total, list(critical), start)

    def _specifications(self, zs: list[float], passed: Mapping[str, object]) -> dict[str, float]:
        """Per mole, by the names in `UNITS`."""
        named = {name: value for name, value in passed.items() if value is not None}
        given = dict(self._molar(name, value, zs) for name, value in named.items()) if len(named) == 2 else {}
        if len(given) != 2:
            raise InputError(f"A flash takes two different specifications, such as T and P. It got {list(named)}.")
        return given

    def _molar(self, name: str, value: object, zs: list[float]) -> tuple[str, float]:
        if name in _LIMITS:
            return name, inputs.within(name, value, _LIMITS[name], UNITS[name])
        if name in UNITS:
            return name, inputs.number(name, value)
        kg_per_mol = 1e-3 * sum(z * MW for z, MW in zip(zs, self.constants.MWs, strict=True))
        if name in _BY_MASS:
            return _BY_MASS[name], inputs.number(name, value) * kg_per_mol
        if name in ("rho", "rho_mass"):
            density = inputs.within(name, value, (1e-100, inf), "")
            return self._molar("V", (1.0 if name == "rho" else kg_per_mol) / density, zs)
        if name != "H_reactive":
            raise UnsupportedError(f"This flasher does not take {name!r}. Give two of {', '.join(UNITS)}.")
        if None in self.constants.Hfgs:
            raise UnsupportedError(
                "The database lacks a component's enthalpy of formation. Give H instead of H_reactive."
            )
        return "H", inputs.number(name, value) - sum(z * Hf for z, Hf in zip(zs, self.constants.Hfgs, strict=True))

    def _total(self, split: Split, name: str) -> float:
        phases = zip(split.fluids, as_phases(self, split.T, split.P, split.fluids), strict=True)
        return float(sum(fluid.amount * getattr(phase, name)() for fluid, phase in phases))

    def _state(self, split: Split, zs: list[float], given: dict[str, float]) -> State:
        return build_state(self, split, zs, {"zs": zs, **given}, self.settings)

    def _warn_outside_range(self, state: State) -> None:
        warned: set[Hashable] = self.__dict__.setdefault("_warned", set())
        if (limit := self._model.highest_pressure) < state.P:
            message = f"{state.P / 1e5:.4g} bar is above the {limit / 1e5:g} bar that this model is made for."
            warn_extrapolation_once(warned, "P", message)
        self._model.warn_outside_range(state.T, state.zs, warned)
