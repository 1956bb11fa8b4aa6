"""A stored fit gives what it gave. The samples of format 1, and their results, were made by the first release."""

import gzip
import json
from pathlib import Path

import numpy as np
import pytest

import fatthermo as ft
from fatthermo.regression import fit_kij, load

SAMPLES = Path(__file__).parent / "samples"
FORMAT_1 = {
    name: case
    for path in sorted(SAMPLES.glob("format-1-*.json.gz"))
    for name, case in json.loads(gzip.decompress(path.read_bytes())).items()
}
pytestmark = pytest.mark.filterwarnings("error::fatthermo.errors.ModelWarning")


def stored(name, folder):
    (folder / "fit.json").write_text(json.dumps(FORMAT_1[name]["file"]))
    return load(folder / "fit.json")


def assert_as_released(name, fit):
    flasher = ft.flasher(FORMAT_1[name]["IDs"], parameters=fit)
    for T, P, zs, phases in FORMAT_1[name]["flashes"]:
        found = sorted(phase.zs for phase in flasher.flash(T=T, P=P, zs=zs).phases)
        np.testing.assert_allclose(found, phases, rtol=1e-6)


@pytest.mark.parametrize("name", FORMAT_1)
def test_format_1_gives_the_equilibria_of_the_first_release(name, tmp_path):
    assert_as_released(name, stored(name, tmp_path))


def test_an_old_fit_can_be_built_on_and_saved_again(tmp_path):
    old, data = "water-toluene, recommended", {"T": [300.0, 320.0], "water in methyl oleate": [0.03, 0.04]}
    fit_kij(["methyl oleate", "water"], data, stored(old, tmp_path)).save(tmp_path / "both.json")
    both = load(tmp_path / "both.json")
    assert_as_released(old, both)
    flasher = ft.flasher(["toluene", "methyl oleate", "water"], parameters=both)
    liquids = flasher.flash(T=320.0, P=101325.0, zs=[0.0, 0.5, 0.5]).liquids
    water = min(liquid.zs[2] for liquid in liquids)
    assert water / 0.04 - 1 == pytest.approx(both.residuals["water in methyl oleate"][1], abs=1e-5)


def test_old_parameters_serve_only_their_pair_and_keep_true_densities(tmp_path):
    fit = stored("water-toluene, recommended", tmp_path)
    toluene = ft.flasher(["toluene", "water"], parameters=fit).flash(T=298.15, P=1e5, zs=[1.0, 0.0])
    assert toluene.rho_mass() == pytest.approx(862.2, rel=0.003)  # CoolProp
    with pytest.warns(ft.ModelWarning, match="changes nothing"):
        alone = ft.flasher(["toluene"], parameters=fit)
    assert alone.flash(T=350.0, VF=0.0).P == ft.flasher(["toluene"]).flash(T=350.0, VF=0.0).P


def test_format_2_gives_its_residuals_without_any_shipped_parameter(monkeypatch):
    from fatthermo.plugin.properties import records

    shipped = records.solved

    def refitted(pures):
        return [type(pure)(**vars(pure) | {"a0": 1.02 * pure.a0}) for pure in shipped(pures)]

    monkeypatch.setattr(records, "solved", refitted)
    fit = load(SAMPLES / "format-2-kij.json")
    flasher = ft.flasher(["toluene", "water"], parameters=fit)
    found = [flasher.mutual_solubilities(T)[1] / x - 1 for T, x in ((298.0, 0.0028), (330.0, 0.008))]
    assert found == pytest.approx(fit.residuals["water in toluene"], abs=1e-6)


@pytest.mark.parametrize("change", [{"a0": 1.0}, {"Tc": -1.0}, {"alpha": [0.1] * 9}, {"volume": "much"}, {"colour": 1}])
def test_damaged_pure_parameters_are_refused(change, tmp_path):
    content = json.loads((SAMPLES / "format-2-kij.json").read_text())
    content["fit"]["fixed"]["pures"][0] |= change
    (tmp_path / "fit.json").write_text(json.dumps(content))
    with pytest.raises(ft.InputError, match="damaged"):
        load(tmp_path / "fit.json")
