"""Melting points and heats of fusion of a triacylglycerol's three crystal forms.

The trend has the terms of Wesdorp's model (thesis, TU Delft, 1990), bounded and refitted. A Gaussian process
adds what a molecule shares with its measured neighbours.
"""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from fatthermo.molecules.structure import Chain
from fatthermo.parameters import fitted

Floats: TypeAlias = NDArray[np.float64]

FORMS = ("alpha", "beta_prime", "beta")
SHORTEST, LONGEST = 6, 26  # chains that the trend holds for
LEAST_GAP, _LEAST_HEAT_RATIO = 0.3, 1.05  # K, and a factor, from one form to the next
# Likeness fades over one kink, and over these carbons in a step, in mean length and in one chain; and these trans bonds
_STEP, _SIZE, _LENGTH, _TRANS = 2.0, 20.0, 16.0, 2.0
_CHUNK = 2000


def describe(molecules: Sequence[Sequence[Chain]]) -> Floats:
    """By molecule and position: carbons, cis bonds and trans bonds. A hydroxyl on a bent chain is one more bend."""

    def counts(chain: Chain) -> tuple[int, int, int]:
        cis = len(chain.double_bonds) - chain.trans_bonds
        return chain.carbons, cis + bool(cis and chain.hydroxyl), chain.trans_bonds

    return np.array([list(map(counts, one)) for one in molecules], dtype=float).reshape(-1, 3, 3)


def covers(chains: Sequence[Chain]) -> bool:
    """Whether the model is for such chains. Straight ones with a hydroxyl bond to each other, and melt far higher."""
    return all(
        SHORTEST <= one.carbons <= LONGEST and (not one.hydroxyl or len(one.double_bonds) > one.trans_bonds)
        for one in chains
    )


def kinks(chains: Floats) -> Floats:
    """A chain's first cis bond counts 1, and each further one less."""
    return np.log2(1.0 + chains[..., 1])


def trend_terms(chains: Floats) -> Floats:
    """A row for each molecule. x and y are Wesdorp's: how far the middle and the longer outer chain stand out."""
    lengths, bent = np.clip(chains[..., 0], SHORTEST, LONGEST), kinks(chains)
    short, shorter = 48.0 / lengths.sum(axis=1), lengths[:, ::2].min(axis=1)
    x, y = np.tanh((lengths[:, 1] - shorter) / 8), np.tanh(np.abs(lengths[:, 0] - lengths[:, 2]) / 8)
    is_bent, trans = np.minimum(bent, 1.0), np.minimum(chains[..., 2], 1.0) * (bent == 0)
    straight = 1.0 - is_bent.max(axis=1)
    shape = [(lengths % 2).mean(axis=1), x, x * x, x * y, y, y * y, np.tanh(4 * y)]
    bends = [bent[:, 1], bent[:, 0] + bent[:, 2], is_bent[:, 1], is_bent[:, 0] + is_bent[:, 2], 1.0 - straight]
    bends += [is_bent.prod(axis=1), is_bent[:, 0] * is_bent[:, 2], trans.sum(axis=1), trans.max(axis=1)]
    bends += [(bent.max(axis=1) - bent.min(axis=1)) * is_bent.prod(axis=1)]
    size = [np.ones(len(short)), 4 * (short - 1.0), 2 * (short - 1.0) ** 2, (short - 1.0) * is_bent.sum(axis=1)]
    spread, is_even = np.ptp(lengths, axis=1) / 8, np.ptp(lengths, axis=1) == 0
    shape += [spread, np.maximum(spread - 0.5, 0.0), lengths.std(axis=1) / 4, is_even, 2 * is_even * (short - 1.0)]
    step = lengths[:, 1] - lengths[:, ::2].max(axis=1)
    shape += [step > 0, (step == 2) * (y == 0)]  # the last, such as PSP, are stablest in the beta' form
    is_polyene, count = chains[..., 1].max(axis=1) > 1, is_bent.sum(axis=1)
    bends += [is_polyene * one for one in (1.0, count == 1, count == 2, 1.0 - is_bent[:, 1])]
    bends += [(count == 3) * (np.ptp(bent, axis=1) == 0)]
    return np.column_stack([*size, *(term * short * straight for term in shape), *shape[1:5], *bends])


def has_bend(chains: Floats) -> NDArray[np.bool_]:
    """Whether each molecule has a cis bond."""
    return np.asarray(chains[..., 1].any(axis=1))


def likeness(first: Floats, second: Floats) -> tuple[Floats, NDArray[np.bool_]]:
    """Of each pair, summed over the two ways that they can lie; and whether they are the same molecule.

    Straight molecules pack alike if their chains' ends form the same steps, as in MPM and PSP, whatever their
    size. Bent ones are alike chain by chain, and never like a straight one.
    """

    def place(chains: Floats) -> Floats:
        lengths = chains[..., 0]
        steps = np.column_stack([(lengths[:, ::2] - lengths[:, 1:2]) / _STEP, lengths.mean(axis=1) / _SIZE])
        shape = np.where(has_bend(chains)[:, None], lengths / _LENGTH, steps)
        return np.hstack([shape, kinks(chains), chains[..., 2] / _TRANS])

    ours, theirs = place(first), place(np.concatenate([second, second[:, ::-1]]))
    squares = (ours**2).sum(axis=1)[:, None] + (theirs**2).sum(axis=1) - 2.0 * ours @ theirs.T
    squares = np.where(squares > 1e-9, squares, 0.0).reshape(len(first), 2, len(second))
    near = np.exp(-np.sqrt(squares)).sum(axis=1) * (has_bend(first)[:, None] == has_bend(second))
    return near, (squares == 0.0).any(axis=1)


def heat_terms(chains: Floats) -> Floats:
    """Of the logarithm of the heat of fusion."""
    lengths, bent = np.maximum(chains[..., 0], SHORTEST), kinks(chains)
    uneven = 1.0 - np.exp(-np.ptp(lengths, axis=1) / 4)
    is_bent = np.minimum(bent, 1.0)
    terms = [np.log(lengths.sum(axis=1) / 48), uneven, bent.sum(axis=1), is_bent[:, 1], is_bent.max(axis=1)]
    return np.column_stack([np.ones(len(bent)), *terms, np.minimum(chains[..., 2], 1.0).sum(axis=1)])


def predict(chains: Floats, model: Mapping[str, Floats]) -> tuple[Floats, Floats]:
    """Melting points in K and heats in J/mol, each with a column for each form, and rising from form to form."""
    return in_order(unordered(chains, model), 1e5 * np.exp(heat_terms(chains) @ model["heat"]))


def unordered(chains: Floats, model: Mapping[str, Floats]) -> Floats:
    """The melting points as trend, process and a measured molecule's own term give them."""
    known, Tms = model["molecules"].reshape(-1, 3, 3), 300.0 + trend_terms(chains) @ model["trend"]
    for start in range(0, len(chains), _CHUNK):
        near, is_same = likeness(chains[start : start + _CHUNK], known)
        Tms[start : start + _CHUNK] += near @ model["weights"] + is_same @ model["own"]
    return np.asarray(Tms)


def in_order(Tms: Floats, heats: Floats) -> tuple[Floats, Floats]:
    """Forms that are out of order meet halfway. Each is then stabler than the last at every temperature below."""
    gaps = LEAST_GAP * np.arange(3)
    a, b, c = (Tms - gaps).T
    mean = (a + b + c) / 3
    first, last = np.minimum.reduce([a, (a + b) / 2, mean]), np.maximum.reduce([c, (b + c) / 2, mean])
    ratios = _LEAST_HEAT_RATIO ** np.arange(3)
    ordered_heats = np.minimum.accumulate((heats / ratios)[:, ::-1], axis=1)[:, ::-1] * ratios
    return np.column_stack([first, a + b + c - first - last, last]) + gaps, ordered_heats


@cache
def shipped() -> dict[str, Floats]:
    """The fitted model."""
    return {name: np.array(values) for name, values in fitted.load(fitted.CRYSTALS_FILE)["polymorphs"].items()}
