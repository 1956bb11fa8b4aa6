import numpy as np
import pytest

from fatthermo.crystals import waxes


@pytest.mark.parametrize("fading", [0.0, 1.3])
def test_the_activity_coefficients_are_the_slopes_of_one_gibbs_energy(fading):
    rng = np.random.default_rng(5)
    ln_gammas, moles = waxes.uniquac(np.array([9.0, 14.0, 15.0, 22.0, 36.0]), 0.7, fading), rng.uniform(0.1, 1.0, 5)

    def energies(rows):
        return (rows * ln_gammas(280.0, rows / rows.sum(axis=1, keepdims=True))).sum(axis=1)

    slopes = (energies(moles + 1e-6 * np.eye(5)) - energies(moles - 1e-6 * np.eye(5))) / 2e-6
    assert ln_gammas(280.0, moles[None] / moles.sum())[0] == pytest.approx(slopes, abs=1e-6)
    assert ln_gammas(280.0, np.eye(5)).diagonal() == pytest.approx(np.zeros(5), abs=1e-9)
