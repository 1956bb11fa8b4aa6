"""Tables that are listed, and then rebuilt from a small archive, come back cell for cell."""

import csv
import tarfile

import pytest

from fatthermo.fitting import archive, archive_index

T, P, RHO = ("Temperature, K", "Liquid"), ("Pressure, kPa", "Liquid"), ("Mass density, kg/m3", "Liquid")
X, Y = (("Mole fraction", phase, "ethanol") for phase in ("Liquid", "Gas"))
PAIR = "ethanol,water,,CCO,O,"
ROWS = {
    "pure.csv": [
        "ethanol,CCO,alcohol,2,0,rho_l,320,100000,766,kg/m3,7.66,measured,10.1000/a,",
        "ethanol,CCO,alcohol,2,0,rho_l,300,100000,784,kg/m3,7.84,measured_indirect,10.1000/a,",
    ],
    "wide_pure.csv": ["ethanol,CCO,ethanol,2,,rho_l,320,100000,766,kg/m3,7.66,measured,10.1000/a,"],
    "mixtures.csv": [
        f"7,ethanol + water,alcohol + water,VLE,343,52000,V,0.45,0.55,,10.1000/b,measured,mole,,,{PAIR}",
        f"7,ethanol + water,alcohol + water,VLE,343,52000,L,0.1,0.9,,10.1000/b,measured,mole,,,{PAIR}",
        f"8,ethanol + water,alcohol + water,VLE,343,68000,L,0.5,0.5,,10.1000/b,measured,mole,,,{PAIR}",
        f"12,ethanol + water,alcohol + water,VLE,343,72000,L,0.9,0.1,,10.1000/b,measured,mole,doubtful,,{PAIR}",
    ],
    "wide_mixture_properties.csv": [
        f"ethanol + water,a + b,rho_l,,298,100000,0.2,0.8,,935,kg/m3,9.35,10.1000/b,{PAIR}"
    ],
}
TEXTS = {name: "\n".join([",".join(own), *ROWS.get(name, ()), ""]) for name, own in archive_index.COLUMNS.items()}


@pytest.fixture
def papers(thermoml, tmp_path, monkeypatch):
    tables = {name: list(csv.DictReader(text.splitlines())) for name, text in TEXTS.items()}
    lists = list(archive_index.listed_rows(tables)), archive_index.listed_compounds(tables)
    monkeypatch.setattr(archive, "shipped_lists", lambda: lists)
    (folder := tmp_path / "papers" / "10.1000").mkdir(parents=True)
    densities = (["ethanol"], ["Liquid"], {T: [300, 310, 320], P: 100}, {RHO: [784, 775, 766]})
    boiling = {("Vapor or sublimation pressure, kPa", "Gas"): [52, 62, 68, 72], Y: [0.45, 0.58, 0.66, 0.9]}
    mixed = (["water", "ethanol"], ["Liquid"], {T: 298, P: 100, X: [0.2, 0.4]}, {RHO: [935, 880]})
    states = (["water", "ethanol"], ["Liquid", "Gas"], {T: 343, X: [0.1, 0.3, 0.5, 0.9]}, boiling)
    (folder / "a.xml").write_text(thermoml(densities, DOI="10.1000/A"))
    (folder / "b.xml").write_text(thermoml(states, mixed, DOI="10.1000/b"))
    (folder / "c.xml").write_text(thermoml(densities, DOI="10.1000/c")[:-50])  # broken, but not listed
    with tarfile.open(tmp_path / "papers.tgz", "w:gz") as packed:
        packed.add(folder, "10.1000")
    return folder.parent


@pytest.mark.parametrize("suffix", ["", ".tgz"])
def test_the_listed_rows_come_back(papers, suffix, tmp_path, capsys):
    archive.main([f"{papers}{suffix}", str(tmp_path / "data")])
    assert {name: (tmp_path / "data" / name).read_text() for name in TEXTS} == TEXTS
    assert "mixtures.csv: 4 of 4 rows" in capsys.readouterr().out


def test_what_is_missing_is_named(papers, tmp_path, capsys):
    (papers / "10.1000" / "b.xml").unlink()
    (paper := papers / "10.1000" / "a.xml").write_text(paper.read_text().replace(">784<", ">785<"))
    archive.main([str(papers), str(tmp_path / "data")])
    assert "will differ" in capsys.readouterr().out
    assert (tmp_path / "data" / "missing.csv").read_text().splitlines()[1:] == [
        "pure.csv,10.1000/a,1,read",
        "mixtures.csv,10.1000/b,4,absent",
        "wide_mixture_properties.csv,10.1000/b,1,absent",
    ]


def test_a_broken_paper_costs_only_its_own_rows(papers, tmp_path, capsys):
    (paper := papers / "10.1000" / "a.xml").write_text(paper.read_text()[:-50])
    archive.main([str(papers), str(tmp_path / "data")])
    assert "a.xml is not well-formed" in capsys.readouterr().err
    assert (tmp_path / "data" / "mixtures.csv").read_text() == TEXTS["mixtures.csv"]
    assert "pure.csv,10.1000/a,2,unreadable" in (tmp_path / "data" / "missing.csv").read_text()


def test_refusals_write_nothing(papers, tmp_path, capsys):
    def refusal(source, folder="data"):
        with pytest.raises(SystemExit, match="2"):
            archive.main([str(tmp_path / source), str(tmp_path / folder)])
        return capsys.readouterr().err

    (tmp_path / "cut.tgz").write_bytes((tmp_path / "papers.tgz").read_bytes()[:600])
    (tmp_path / "empty").mkdir()
    (tmp_path / "pure.csv").write_text("mine")
    assert "whole .tgz" in refusal("cut.tgz")
    assert "Cannot read" in refusal("absent.tgz")
    assert "none of the papers" in refusal("empty")
    assert "--overwrite" in refusal("papers", ".")
    (papers / "10.1000" / "b.xml").unlink()
    (paper := papers / "10.1000" / "a.xml").write_text(paper.read_text()[:-50])
    assert "a.xml is not well-formed" in refusal("papers")
    assert not (tmp_path / "data").exists()
    assert (tmp_path / "pure.csv").read_text() == "mine"


def test_the_shipped_list_covers_all_six_tables():
    rows, _ = archive.shipped_lists()
    assert {line["file"] for line in rows} == set(archive_index.COLUMNS)
    assert all(line["source"].startswith("10.") and line["rows"] for line in rows)
