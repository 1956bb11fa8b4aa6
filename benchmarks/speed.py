"""python -m benchmarks.speed [PART ...]: speed and memory, as ratios to peers in the same run.

Exits with 1 on a missed target. A part is the first word of a function's name, such as darts or acids.
"""

import os
import platform
import subprocess
import sys
import time
import tracemalloc
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import thermo
from thermo import EquilibriumStream

import fatthermo as ft
from benchmarks import peers

_ROUNDS, _SECONDS_A_ROUND = 25, 0.05
_UNSEEN = (
    ("decanoic", "1-propanol", "acetone", "methyl", "benzene", "nitrogen"),
    ("lauric", "1-butanol", "2-butanone", "ethyl", "toluene", "ethane"),
    ("myristic", "1-hexanol", "2-pentanone", "propyl", "ethylbenzene", "CO"),
    ("palmitic", "1-octanol", "2-hexanone", "butyl", "o-xylene", "butane"),
)
_UNSEEN_BY_KIND = {
    "solvents": (
        "water, ethanol, isopropanol, acetic acid, cyclohexane, chloroform, anisole, furfural, styrene, 2-hexanol",
        "methanol, glycerol, 2-butanol, phenol, acetonitrile, p-xylene, isooctane, 1,4-dioxane, aniline, 2-heptanone",
        "isobutanol, formic acid, cyclohexanone, diethyl ether, cumene, pyridine, 1-hexene, furan, CO2, 2-octanol",
    ),
    "lipids": (
        "stearic acid, oleic acid, methyl oleate, ethyl stearate, triolein, tristearin, monoolein, tridecane, "
        "tetradecane, 1-tetradecanol",
        "linoleic acid, erucic acid, methyl linoleate, ethyl oleate, tripalmitin, trilinolein, monostearin, "
        "pentadecane, hexadecane, 1-hexadecanol",
        "behenic acid, linolenic acid, methyl stearate, butyl stearate, trilaurin, trimyristin, monolaurin, "
        "heptadecane, octadecane, 1-octadecanol",
    ),
}
_FAMILIES = ("C{}:0", "methyl C{}:0", "ethyl C{}:0", "C{}:1")
_README_FLASH = ["flash", "hydrogen=0.9", "sunflower oil=0.1", "--T", "600K", "--P", "50bar"]


class Row(NamedTuple):
    """Times are in seconds. `target` bounds the peer's figure divided by ours, from below; 0 is none."""

    work: str
    ours: float
    peer: str
    theirs: float
    target: float
    unit: str = "s"


def timed_rounds(calls: Sequence[Callable[[], Any]], rounds: int, clock: Callable[[], float]) -> Any:
    """Each call's time in rounds that alternate, so that fast and slow spells hit all alike."""
    times = np.zeros((rounds + 1, len(calls)))
    for number in range(rounds + 1):
        for index, call in enumerate(calls):
            start, end, count = clock(), time.perf_counter() + _SECONDS_A_ROUND, 0
            while time.perf_counter() < end or not count:
                call()
                count += 1
            times[number, index] = (clock() - start) / count
    return times[1:]  # the first round only warms up


def median_times(
    *calls: Callable[[], Any], rounds: int = _ROUNDS, clock: Callable[[], float] = time.thread_time
) -> list[float]:
    """Of CPU, which other programs on the machine disturb little."""
    return np.median(timed_rounds(calls, rounds, clock), axis=0).tolist()


def darts_rows() -> Iterator[Row]:
    """Against the fastest of its settings."""
    reactor = list(peers.REACTOR_MIXTURE)
    for work, IDs, state, few_trials, target in (
        ("`flash(T, P).betas`, water + ethanol", ["water", "ethanol"], peers.BINARY, False, 2),
        ("The same, water + hexane", ["water", "hexane"], peers.TWO_LIQUIDS, False, 2),
        ("The same, ten components in three phases", reactor, peers.HOT_REACTOR, False, 4),
        ("The same", reactor, peers.HOT_REACTOR, True, 0),
    ):
        flash, (T, P, zs) = ft.flasher(IDs).flash, state.values()
        calls = peers.darts_flashes(IDs, state, flash(**state).phase_count, few_trials)
        best = calls[timed_rounds(calls, 2, time.thread_time).min(axis=0).argmin()]
        ours, theirs = median_times(lambda flash=flash, T=T, P=P, zs=zs: flash(T=T, P=P, zs=zs).betas, best)
        yield Row(work, ours, "open-darts-flash SRK" + " with two trial phases" * few_trials, theirs, target)


def fraction_rows() -> Iterator[Row]:
    """The slowest of each mixture's specifications."""
    usual = [{name: None, "VF": VF} for name in "TP" for VF in (0.0, 0.5, 1.0)]
    for work, IDs, state, specifications in (
        ("Bubble point, dew point or VF = 0.5, water + ethanol", ["water", "ethanol"], peers.BINARY, usual),
        ("The same, water + hexane", ["water", "hexane"], peers.TWO_LIQUIDS, usual),
        ("Dew point or VF = 0.5, ten components", peers.REACTOR_MIXTURE, peers.REACTOR, usual[1:3] + usual[4:]),
    ):
        flash = partial(ft.flasher(list(IDs)).flash, zs=state["zs"])
        given = [{name: state.get(name, value) for name, value in one.items()} for one in [state, *specifications]]
        PT, *others = median_times(*(partial(flash, **one) for one in given), rounds=7)
        yield Row(work, max(others), "our PT flash", PT, 1 / 3)


def unifac_row() -> Row:
    """thermo's flasher gets our phases, and every hundredth state."""
    flasher, zs = ft.flasher(["methanol", "glycerol", "methyl oleate"], model="unifac"), [0.5, 0.2, 0.3]
    peer = thermo.FlashVLN(flasher.constants, flasher.correlations, gas=flasher.gas, liquids=[flasher.liquid] * 2)
    Ts = np.linspace(300.0, 420.0, 2000)
    ours, theirs = median_times(
        lambda: flasher.flash_many(T=Ts, P=1e5, zs=zs, progress=False),
        lambda: [peer.flash(T=T, P=1e5, zs=zs) for T in Ts[::100].tolist()],
        rounds=7,
        clock=time.process_time,
    )
    return Row('`flash_many`, `model="unifac"`, per state', ours / 2000, "thermo `FlashVLN`", theirs / 20, 20)


def binary_rows() -> Iterator[Row]:
    """Water and ethanol."""
    flasher = ft.flasher(["water", "ethanol"])
    peer_lnphis, peer_flash = peers.thermopack_calls()
    ours, theirs = median_times(lambda: flasher.liquid.to(**peers.BINARY).lnphis(), peer_lnphis)
    yield Row("`liquid.to(...).lnphis()`, water + ethanol", ours, "thermopack CPA", theirs, 25)
    many = {**peers.BINARY, "T": peers.BINARY["T"] + np.linspace(-0.2, 0.2, 30_000)}
    if not (flasher.flash_many(**many).phase_count == 2).all():
        raise RuntimeError("not all states have two phases, so the work is not the same")
    with ThreadPoolExecutor(1) as one, ThreadPoolExecutor(2) as two:
        batches = [partial(flasher.flash_many, **many, executor=pool, progress=False) for pool in (one, two)]
        calls = partial(flasher.flash, **peers.BINARY), batches[0], peer_flash
        single, batch, theirs = median_times(*calls, rounds=9, clock=time.process_time)
        # Only the wall clock shows a second core. Other programs can only lengthen a round, so the shortest counts.
        on_one, on_two = timed_rounds(batches, 9, time.perf_counter).min(axis=0) / len(many["T"])
    yield Row("PT flash of that pair, two phases", single, "thermopack CPA", theirs, 50)
    yield Row("`flash_many`, per state, one core", batch / len(many["T"]), "thermopack CPA", theirs, 150)
    yield Row("`flash_many`, per state, two cores", on_two, "one core", on_one, 1.7)
    tracemalloc.start()
    results = flasher.flash_many(**{**many, "T": np.linspace(300.0, 400.0, 1_000_000)}, progress=False)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    size = sum(array.nbytes for array in vars(results).values() if isinstance(array, np.ndarray))
    yield Row("Peak memory of a million states", peak, "their results", size, 1 / 2, "B")


def reactor_rows() -> Iterator[Row]:
    """Ten components in three phases."""
    flasher = ft.flasher(list(peers.REACTOR_MIXTURE))
    state = flasher.flash(**peers.REACTOR)
    if state.phase != "VLL":
        raise RuntimeError(f"the state is {state.phase}, so the work is not the same")
    H, neqsim = state.H(), peers.neqsim_flash()
    PT, PH, theirs, *java = median_times(
        lambda: flasher.flash(**peers.REACTOR),
        lambda: flasher.flash(P=state.P, H=H, zs=state.zs),
        peers.thermo_flash(),
        *([neqsim] if neqsim else []),
    )
    yield Row("PT flash, ten components, three phases", PT, "thermo SRK `FlashVLN`", theirs, 10)
    yield from (Row("The same", PT, "NeqSim CPA", seconds, 20) for seconds in java)
    yield Row("PH flash of that mixture, from cold", PH, "our PT flash", PT, 1 / 6)


def scaling_row() -> Row:
    """Hydrogen, water and lipids of four families, three of which have bonding sites."""
    families = ("n-C{}", "methyl C{}:0", "C{}:0", "ethyl C{}:0")
    calls = []
    for count in (10, 100):
        chains = np.linspace(8, 32, -(-(count - 2) // len(families))).round().astype(int)
        lipids = [family.format(carbons) for carbons in chains for family in families]
        flasher = ft.flasher(["hydrogen", "water", *lipids[: count - 2]])
        zs = [0.4, 0.3, *[0.3 / (count - 2)] * (count - 2)]
        calls.append(lambda flasher=flasher, zs=zs: flasher.flash(T=400.0, P=40e5, zs=zs))
    few, many = median_times(*calls)
    return Row("PT flash, 100 components", many, "10 components", few, 1 / 1000)


def column_row() -> Row:
    """From no guess to checked streams. The feed is a saturated liquid, so its PT flash is one of the cheapest."""
    flasher = ft.flasher([f"methyl C{carbons}:0" for carbons in range(6, 25, 2)])
    feed = EquilibriumStream(flasher, zs=[0.1] * 10, n=10.0, P=2e3, VF=0.0)
    column, flash = median_times(
        lambda: ft.units.column({15: feed}, stages=30, P=(1.5e3, 2.5e3), reflux_ratio=3.0, distillate=4.0),
        lambda: flasher.flash(T=feed.T - 1.0, P=feed.P, zs=feed.zs),
    )
    return Row("A column of 30 stages, ten components", column, "our PT flash of its feed", flash, 1 / 3000)


def acids_row() -> Row:
    """Two liquids. Every acid has a bonding site."""
    hundred = [f"C{carbons}:{bonds}" for bonds in range(5) for carbons in range(8 + 2 * bonds, 33)][:100]
    calls = []
    for acids in (hundred[:20:2], hundred):
        zs = [0.8, *[0.2 / len(acids)] * len(acids)]
        calls.append(partial(ft.flasher(["water", *acids]).flash, T=400.0, P=10e5, zs=zs))
    few, many = median_times(*calls)
    return Row("PT flash, water + 100 acids", many, "water + 10 acids", few, 1 / 60)


def _build_times(IDs: list[str]) -> list[float]:
    """thermo meets the list first, and then once more. Its time; then our build, first flash and first viscosity."""
    thermo.ChemicalConstantsPackage.from_IDs(IDs)
    marks = [time.thread_time()]
    thermo.ChemicalConstantsPackage.from_IDs(IDs)
    marks.append(time.thread_time())
    flasher = ft.flasher(IDs)
    marks.append(time.thread_time())
    state = flasher.flash(T=350.0, P=1e5, zs=[1 / len(IDs)] * len(IDs))
    marks.append(time.thread_time())
    state.liquids[0].mu()
    return np.diff([*marks, time.thread_time()]).tolist()


def build_rows() -> Iterator[Row]:
    """Lists that share no component, so that nothing is known of any."""
    alkanes = iter(("pentane", "hexane", "heptane", "octane", "nonane", "decane", "undecane", "dodecane"))
    times = []
    for acid, alcohol, ketone, acetate, aromatic, other in _UNSEEN:
        IDs = [f"{acid} acid", alcohol, ketone, f"{acetate} acetate", aromatic, other, next(alkanes), next(alkanes)]
        times.append(_build_times(IDs + [f"{ester} {acid.removesuffix('ic')}ate" for ester in ("methyl", "ethyl")]))
    theirs, ours, flash, viscosity = np.median(times[1:], axis=0)  # the first loads the tables
    peer = "thermo's `from_IDs`"
    yield Row("`ft.flasher` of ten unseen components", ours, peer, theirs, 1 / 2)
    yield Row("The same, with its first flash", ours + flash, peer, theirs, 1 / 2)
    yield Row("The same, with its first viscosity too", ours + flash + viscosity, peer, theirs, 0)
    for kind, lists in _UNSEEN_BY_KIND.items():
        own = np.median([_build_times(names.split(", ")) for names in lists], axis=0)
        yield Row(f"`ft.flasher` of ten unseen {kind}", own[1], peer, own[0], 1 / 2)
    lipids = [family.format(carbons) for family in _FAMILIES for carbons in range(8, 33)]
    start = time.thread_time()
    ft.flasher(lipids)
    yield Row("The same, 100 lipids", time.thread_time() - start, "ten components", ours, 0)


def start_row() -> Row:
    """Whole processes."""
    commands = (["-m", "fatthermo", *_README_FLASH], ["-c", peers.THERMO_START])
    calls = [lambda c=c: subprocess.run([sys.executable, *c], check=True, capture_output=True) for c in commands]
    ours, theirs = median_times(*calls, rounds=5, clock=lambda: sum(os.times()[2:4]))
    return Row("The README's `fatthermo flash`, whole process", ours, "thermo's `from_IDs` script", theirs, 1)


def _shown(value: float, unit: str) -> str:
    prefix, factor = next(step for step in (("M", 1e6), ("", 1.0), ("m", 1e-3), ("µ", 1e-6)) if value >= step[1])
    return f"{value / factor:.3g} {prefix}{unit}"


def _ratio(ratio: float, target: float) -> str:
    return (
        f"{ratio:.3g} times faster" if target >= 1 or (not target and ratio > 1) else f"{1 / ratio:.4g} times as much"
    )


def main() -> int:
    """Print the table of docs/performance.md."""
    warnings.simplefilter("ignore", ft.FatthermoWarning)
    print(f"Python {platform.python_version()}, {os.cpu_count()} cores, {platform.machine()}\n")
    print("| Work | fatthermo | Compared with | Ratio | Target | Met |\n|---|---|---|---|---|---|")
    missed = False
    parts = (
        build_rows,
        darts_rows,
        fraction_rows,
        binary_rows,
        unifac_row,
        acids_row,
        scaling_row,
        column_row,
        start_row,
        reactor_rows,
    )
    for found in (part() for part in parts if not sys.argv[1:] or part.__name__.partition("_")[0] in sys.argv[1:]):
        for row in [found] if isinstance(found, Row) else found:
            ratio = row.theirs / row.ours
            missed |= ratio < row.target
            cells = [row.work, _shown(row.ours, row.unit), f"{row.peer}, {_shown(row.theirs, row.unit)}"]
            cells += [_ratio(ratio, row.target), f"{max(row.target, 1 / row.target):g}" if row.target else "none"]
            verdict = "" if not row.target else "yes" if ratio >= row.target else "**no**"
            print("|", " | ".join([*cells, verdict]), "|", flush=True)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
