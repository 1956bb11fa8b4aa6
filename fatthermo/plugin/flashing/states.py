"""thermo's `EquilibriumState` of a split."""

from collections.abc import Sequence
from operator import attrgetter, mul

import thermo
from thermo.bulk import Bulk, BulkSettings
from thermo.phase_identification import DENSITY_MASS, PROP_SORT, WATER_NOT_SPECIAL, sort_phases

from fatthermo.equilibrium.flash import Fluid, Split
from fatthermo.plugin.thermo_types import Json, Phase, State

_new, _read, _State = object.__new__, object.__getattribute__, thermo.EquilibriumState
_AMOUNT = attrgetter("amount")
_LIQUIDS = ("liquid0", "liquid1", "liquid2", "liquid3")
_READY = frozenset({"T", "P", "zs", "betas", "flash_specs", "flasher", "settings"})


class _Unfinished(thermo.EquilibriumState):
    """It becomes an `EquilibriumState` when more is asked of it than `_READY`: its phases take long to make."""

    __slots__ = ()

    def __getattribute__(self, name: str) -> object:
        if name not in _READY:
            _finish(self)
        return _read(self, name)


def build_state(
    flasher: thermo.flash.Flash, split: Split, zs: list[float], specs: Json, settings: BulkSettings, dest: State = None
) -> State:
    """`dest` is what thermo's callers give in place of `EquilibriumState`."""
    T, P, fluids, _ = split
    gases = 1 if fluids[0].is_gas else 0
    if len(fluids) > gases + 1:
        fluids = [*fluids[:gases], *_sorted(flasher, split, fluids[gases:], settings)]
    betas = [*map(_AMOUNT, fluids)]
    if (total := sum(betas)) != 1.0:
        betas = [beta / total for beta in betas]
    if dest is not None or None in flasher.V_liquids_ref() or not flasher._model.phases_hold_volumes:
        phases = as_phases(flasher, T, P, fluids)
        about = {"constants": flasher.constants, "correlations": flasher.correlations, "flasher": flasher}
        held = {"gas": phases[0] if gases else None, "liquids": phases[gases:], "solids": [], "betas": betas}
        state = (dest or _State)(T, P, zs, **held, flash_specs=specs, flash_convergence={}, settings=settings, **about)
        return dest.__self__ if state is None else state  # a stream passes its own __init__
    state = _new(_Unfinished)
    state.T, state.P, state.zs, state.betas = T, P, zs, betas
    state.flash_specs, state.flasher, state.settings, state._fluids = specs, flasher, settings, fluids
    return state


def as_phases(flasher: thermo.flash.Flash, T: float, P: float, fluids: Sequence[Fluid]) -> list[Phase]:
    """The flasher's phases, in the state of those fluids."""
    return [(flasher.gas if fluid.is_gas else flasher.liquid)._of_split(T, P, fluid) for fluid in fluids]


def _sorted(flasher: thermo.flash.Flash, split: Split, liquids: Sequence[Fluid], settings: BulkSettings) -> list[Fluid]:
    by_density = settings.liquid_sort_method == PROP_SORT and settings.liquid_sort_prop == DENSITY_MASS
    if by_density and settings.water_sort == WATER_NOT_SPECIAL and flasher._model.phases_hold_volumes:
        MWs, falling = flasher.constants.MWs, bool(settings.phase_sort_higher_first)
        if len(liquids) == 2:  # the usual case, in half the time
            one, other = liquids
            gap = sum(map(mul, one.zs, MWs)) / one.V - sum(map(mul, other.zs, MWs)) / other.V
            return [other, one] if (gap < 0.0 if falling else gap > 0.0) else [one, other]
        return sorted(liquids, key=lambda liquid: sum(map(mul, liquid.zs, MWs)) / liquid.V, reverse=falling)
    phases = as_phases(flasher, split.T, split.P, liquids)
    fluid_of = dict(zip(map(id, phases), liquids, strict=True))
    return [fluid_of[id(phase)] for phase in sort_phases(phases, [], flasher.constants, settings)[0]]


def _finish(state: State) -> None:
    """Set what thermo's constructor would, in half its time. The class changes last, so other threads see no half."""
    own = _read(state, "__dict__")
    if (fluids := own.get("_fluids")) is None:
        return
    T, P, zs, betas, flasher, settings = (
        _read(state, name) for name in ("T", "P", "zs", "betas", "flasher", "settings")
    )
    phases, gases, references = as_phases(flasher, T, P, fluids), int(fluids[0].is_gas), flasher.V_liquids_ref()
    gas, liquids, MWs = phases[0] if gases else None, phases[gases:], flasher.constants.MWs
    state.N, state.gas, state.liquids, state.solids, state.phases = len(zs), gas, liquids, [], phases
    state.gas_count, state.liquid_count, state.solid_count, state.phase_count = gases, len(liquids), 0, len(phases)
    state.gas_beta, state.liquids_betas, state.solids_betas = betas[0] if gases else 0.0, betas[gases:], []
    state.constants, state.correlations, state._V_liquids_ref = flasher.constants, flasher.correlations, references
    state.flash_convergence = {}
    mass = volume = liquid_volume = 0.0
    for phase, beta in zip(phases, betas):  # noqa: B905 - of one length, and the keyword is slow
        phase.assigned_phase, phase._MW = "g" if phase is gas else "l", sum(map(mul, phase.zs, MWs))
        phase.settings, phase._V_liquids_ref, phase._beta = settings, references, beta
        mass += beta * phase._MW
        phase._beta_volume = beta * phase.V()
        volume += phase._beta_volume
        phase._beta_volume_liquid_ref = beta * sum(map(mul, phase.zs, references))
        liquid_volume += phase._beta_volume_liquid_ref
    for phase in phases:
        phase._beta_mass = phase._beta * phase._MW / mass
        phase._beta_volume /= volume
        phase._beta_volume_liquid_ref /= liquid_volume
    state.bulk = _bulk(zs, phases, betas, None, sum(betas), 1.0)
    if liquids:
        _add_liquids(state, liquids, betas[gases:])
    state.__class__ = _State
    own.pop("_fluids", None)


def _add_liquids(state: State, liquids: list[Phase], betas: list[float]) -> None:
    first, amount = liquids[0], sum(betas)
    state.liquid0, zs, mass, shares = first, first.zs, first._beta_mass, [1.0 if amount else 0.0]
    if len(liquids) > 1:
        shares = [beta / amount for beta in betas] if amount else betas
        filled, moles = 0.0, [0.0] * len(zs)
        for k, liquid in enumerate(liquids):
            setattr(state, _LIQUIDS[k], liquid)
            share = shares[k] if amount else 1.0 / len(liquids)
            filled += liquid._beta_mass
            for i, z in enumerate(liquid.zs):
                moles[i] += share * z
        zs, mass = moles, filled
    state.liquid_zs = zs
    state.liquid_bulk = _bulk(zs, liquids, shares, "l", amount, mass)


def _bulk(
    zs: list[float], phases: list[Phase], shares: list[float], kind: str | None, beta: float, mass: float
) -> Phase:
    bulk, first = _new(Bulk), phases[0]
    bulk.T, bulk.P, bulk.zs, bulk.N = first.T, first.P, zs, first.N
    bulk.phases, bulk.phase_fractions, bulk.phase_bulk = phases, shares, kind
    bulk.constants, bulk.correlations, bulk.settings = first.constants, first.correlations, first.settings
    bulk._beta, bulk._beta_mass, bulk._V_liquids_ref = beta, mass, first._V_liquids_ref
    return bulk
