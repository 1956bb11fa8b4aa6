"""Many flashes at once: in chunks, on all cores or on the caller's executor."""

import os
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from functools import partial
from itertools import product
from math import prod

import numpy as np
import thermo
from numpy.typing import ArrayLike, NDArray

from fatthermo._compiled import Floats
from fatthermo._warnings import trial_values, warn
from fatthermo.equilibrium import flash as compiled
from fatthermo.equilibrium.workspace import MAX_PHASES
from fatthermo.errors import FailedStatesWarning, FatthermoError, InputError
from fatthermo.plugin import inputs
from fatthermo.plugin.flashing.results import PROPERTIES, FlashResults
from fatthermo.plugin.flashing.specifications import COLUMNS, COMPILED, P_START, T_START

_LARGEST_CHUNK, _SMALLEST_CHUNK = 1000, 100
_CHUNKS_IN_FLIGHT = 8  # per core, which bounds the memory beyond the results
_LONG_RUN = 50_000  # states times components
_PYTHON_FLASH = threading.Lock()  # thermo's correlation objects keep caches that threads must not share


def flash_many(
    flasher: thermo.flash.Flash,
    zs: ArrayLike | None,
    given: Mapping[str, ArrayLike | None],
    properties: Iterable[str],
    executor: Executor | None,
    progress: bool | None,
) -> FlashResults:
    """See `Flasher.flash_many`."""
    if executor is not None and (isinstance(executor, type) or not callable(getattr(executor, "submit", None))):
        raise InputError(f"executor={executor!r:.60} is not an executor. Give one such as ThreadPoolExecutor(4).")
    if isinstance(progress, np.ndarray) and progress.size != 1:
        raise InputError(f"progress={progress!r:.60} is not a yes or no. Give True or False, or leave it out.")
    given, wanted = {name: value for name, value in given.items() if value is not None}, _checked(properties)
    arrays = _broadcast(flasher.N, zs, given)
    shape = arrays[0].shape
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    results, total = FlashResults._blank(flasher.constants.names, shape, wanted), prod(shape)
    size = max(_SMALLEST_CHUNK, min(_LARGEST_CHUNK, total // (12 * cores)))
    job = partial(_flash_chunk, flasher, flasher._model.arrays(with_calorics=True), list(given), wanted)
    shown = sys.stderr.isatty() and total * flasher.N > _LONG_RUN if progress is None else progress
    doubt = 0
    with ExitStack() as stack:
        advance = stack.enter_context(_progress_bar(total, shown))
        in_flight = _CHUNKS_IN_FLIGHT * (cores if executor is None else max(cores, 32))
        executor = executor or stack.enter_context(ThreadPoolExecutor(cores))
        pending: deque[tuple[int, Future[tuple[FlashResults, int]]]] = deque()
        stack.callback(lambda: [future.cancel() for _, future in pending])  # so that Ctrl-C is prompt
        for start in range(0, total, size):
            rows = np.unravel_index(np.arange(start, min(start + size, total)), shape or (1,))
            chunk = [(array if shape else array[None])[rows] for array in arrays]
            pending.append((start, executor.submit(job, *chunk)))
            while len(pending) > (in_flight if start + size < total else 0):
                first, future = pending.popleft()
                found, its_doubt = future.result()
                advance(results._fill(first, found))
                doubt = doubt or its_doubt
    flasher._doubts.warn(doubt)
    _warn(flasher, results, arrays[2])
    return results


def _checked(properties: Iterable[str]) -> list[str]:
    names = [properties] if isinstance(properties, str) or not isinstance(properties, Iterable) else list(properties)
    if unknown := [name for name in names if not isinstance(name, str) or name not in PROPERTIES]:
        raise InputError(f"flash_many has no property {unknown[0]!r:.60}. Choose among {', '.join(PROPERTIES)}.")
    return names


def _broadcast(count: int, zs: ArrayLike | None, given: Mapping[str, ArrayLike | None]) -> list[Floats]:
    """Views of the two specifications and of the compositions."""
    if frozenset(given) not in COMPILED:
        raise InputError(f"flash_many takes P with one of T, H, S and VF, or T with VF. It got {list(given)}.")
    both = " and ".join(given)
    cure = f"{both} must be arrays of numbers that broadcast with zs, whose last axis has {count} mole fractions."
    try:
        first, second = map(_floats, given.values())
        feeds = _floats([1.0] if zs is None else zs)
        shape = np.broadcast_shapes(first.shape, second.shape, feeds.shape[:-1])
    except (TypeError, ValueError) as error:
        raise InputError(cure) from error
    if feeds.shape[-1:] != (count,):
        raise InputError(cure)
    return [np.broadcast_to(first, shape), np.broadcast_to(second, shape), np.broadcast_to(feeds, (*shape, count))]


def _floats(values: ArrayLike | None) -> Floats:
    """A masked value becomes NaN, so that its state is marked as failed rather than flashed at what lies beneath."""
    has_mask = np.ma.isMaskedArray(values) or (
        isinstance(values, list | tuple) and any(map(np.ma.isMaskedArray, values))
    )
    return np.ma.filled(np.ma.asarray(values, float), np.nan) if has_mask else np.asarray(values, float)


@contextmanager
def _progress_bar(total: int, shown: bool) -> Iterator[Callable[[int], None]]:
    if not shown:
        yield lambda done: None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True)) as bar:
        task = bar.add_task(f"Flashing {total} states", total=total)
        yield lambda done: bar.advance(task, done)


def _flash_chunk(
    flasher: thermo.flash.Flash, model: compiled.Arrays | None, names: list[str], properties: list[str], *arrays: Floats
) -> tuple[FlashResults, int]:
    """And a doubt, if any row has one. What the compiled flash leaves is solved singly, or refused with a cause."""
    given, zs = dict(zip(names, arrays, strict=False)), arrays[-1]
    results = FlashResults._blank(flasher.constants.names, (len(zs),), properties)
    doubt = 0 if model is None else _flash_compiled(flasher, model, given, zs, results)
    for row in np.flatnonzero(~results.converged).tolist():
        try:
            with _PYTHON_FLASH, trial_values():
                feed = inputs.mole_fractions(zs[row], flasher.N)
                own = flasher._specifications(feed, {name: values[row] for name, values in given.items()})
                split = flasher._split(feed, own, None)
                its_doubt = doubt or flasher._doubts.about(split)
                results._store(row, flasher._state(split, feed, own))
                doubt = its_doubt
        except FatthermoError as error:
            results.errors[row] = str(error)
    return results, doubt


def _flash_compiled(
    flasher: thermo.flash.Flash, model: compiled.Arrays, given: Mapping[str, Floats], zs: Floats, results: FlashResults
) -> int:
    states = np.zeros((len(zs), compiled.STATE_COLUMNS))
    states[:, COLUMNS["T"]], states[:, COLUMNS["P"]] = T_START, P_START
    for name, values in given.items():
        states[:, COLUMNS[name]] = values
    Ts, Ps, VFs = (states[:, COLUMNS[name]] for name in ("T", "P", "VF"))
    rows = np.flatnonzero(inputs.are_states(Ts, Ps, zs) & np.isfinite(states).all(axis=1) & (VFs >= 0) & (VFs <= 1))
    states, feeds = states[rows], zs[rows] / zs[rows].sum(axis=1, keepdims=True)
    fluids = compiled.flash_states(model, COMPILED[frozenset(given)], feeds, states)
    solved = (states[:, compiled.COUNT_COLUMN] > 0) & np.isfinite(states).all(axis=1)
    if results.gas_properties:
        with _PYTHON_FLASH, trial_values():
            for at in np.flatnonzero(solved).tolist():
                split = compiled.to_split(states[at].tolist(), fluids[at].ravel().data, fluids.shape[2])
                try:
                    results._store_properties(rows[at], flasher._state(split, feeds[at].tolist(), {}))
                except FatthermoError:  # `flash` meets it again, and it is reported then
                    solved[at] = False
    _store_compiled(results, rows[solved], states[solved], fluids[solved], np.array(flasher.constants.MWs))
    return int(next(filter(None, states[solved, compiled.DOUBT_COLUMN].tolist()), 0))


def _store_compiled(results: FlashResults, rows: NDArray[np.intp], states: Floats, fluids: Floats, MWs: Floats) -> None:
    amounts, is_gas, Vs, xs = fluids[..., 0], fluids[..., 2] > 0, fluids[..., 3], fluids[..., compiled.FLUID_COLUMNS :]
    for name in ("T", "P", "H", "S"):
        getattr(results, name)[rows] = states[:, COLUMNS[name]]
    results.converged[rows], results.phase_count[rows] = True, states[:, compiled.COUNT_COLUMN]
    results.V[rows] = (amounts * Vs).sum(axis=1)
    results.VF[rows], results.gas_zs[rows] = amounts[:, 0] * is_gas[:, 0], xs[:, 0] * is_gas[:, :1]
    is_liquid = (np.arange(MAX_PHASES) < states[:, compiled.COUNT_COLUMN, None]) & ~is_gas
    densities = np.divide(xs @ MWs, Vs, out=np.zeros(Vs.shape), where=is_liquid)
    order = np.arange(len(rows))[:, None], (-densities).argsort(axis=1)
    results.liquid_betas[rows] = (amounts * is_liquid)[order]
    results.liquid_zs[rows] = (xs * is_liquid[..., None])[order]


def _warn(flasher: thermo.flash.Flash, results: FlashResults, zs: Floats) -> None:
    """The extreme states are flashed once more, singly, for the warnings that they give."""
    if results.converged.any():
        extremes = [np.nanargmin(results.T), np.nanargmax(results.T), np.nanargmax(results.P)]
        extremes += map(np.intp, flasher._likeliest_solids(results.T, zs))
        for row in {int(row) for row in extremes if results.converged.flat[row]}:
            at = np.unravel_index(row, results.T.shape)
            state = flasher.flash(T=results.T[at], P=results.P[at], zs=zs[at])
            state.H()
            for phase, name in product(state.phases, results.gas_properties):
                getattr(phase, name)()
    if results.errors:
        row, message = next(iter(results.errors.items()))
        count = f"{len(results.errors)} of {results.converged.size} states failed"
        warn(f"{count}; see `converged` and `errors`. Row {row}: {message}", FailedStatesWarning)
