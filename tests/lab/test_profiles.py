import numpy as np
import openpyxl
import pytest

import fatthermo as ft

approx = pytest.approx
CLEAN = {"C16:0": 0.062, "C18:0": 0.038, "C18:1": 0.25, "C18:2": 0.65}
OTHER = {"C16:0": 0.44, "C18:0": 0.05, "C18:1": 0.405, "C18:2": 0.105}


def notes_of(profiles):
    return " ".join(f"{note}: {cases}" for note, cases in profiles.notes.items())


@pytest.mark.parametrize(
    "text",
    [
        "acid,% | C16:0,6.2 | C18:0,3.8 | C18:1,25 | C18:2,65",
        "C16:0,6.2 | C18:0,3.8 | C18:1,25 | C18:2,65",
        "C16:0,C18:0,C18:1,C18:2 | 0.062,0.038,0.25,0.65",
        "Report 12;; | ;; | Säure;Anteil | 16:0;6,2 | 18:0;3,8 | ; | 18:1;25,0 | 18:2;65,0 | Summe;100,0",
        "Date:,2024-05-01 |  | FA,wt% | Saturated | palmitic,6.2% | stearic,3.8% | SFA,10% | oleic,25% | linoleic,65%",
        "Peak,RT (min),Name,Area,Height,Area % | 1,20.1,C16:0,620,90,6.2 | 2,22.4,C18:0,380,50,3.8 | "
        "3,23.0,C18:1,2500,99,25 | 4,24.5,C18:2,6500,98,65",
        "Name,Area | C16:0,62000 | C18:0,38000 | C18:1,250000 | C18:2,650000",
        "Name,Short,MW,Mean,SD,Min,Max | Palmitic,16:0,256,6.2,.1,5,7 | Stearic,18:0,284,3.8,.1,2,6 | "
        "Oleic,18:1,282,25,.4,14,39 | Linoleic,18:2,280,65,.4,48,74",
        "acid,A | C12:0,n.d. | C14:0,tr | C16:0,6.2 ± 0.1 | C16:1,<0.1 | C18:0,3.8a | C18:1,20-30 | "
        "C18:2,65 (0.4) | C20:0,-",
        "acid,A | C16:0,6.2 | C18:0,3.8 | C18:1,20 | oleic acid,5 | C18:2,65 | C17:0 (IS),10 | Unknown,2 | Total,112",
        "acid,A | C16:0,6.2 | C18:0,3.8 | C18:1n9,25 | Total C18:1,25 | C18:2,65 | C18:1/C18:2,0.38 | Iodine value,134",
        "acid,A | C16:0+C18:0,10 | C16:0,6.2 | C18:0,3.8 | C18:1,25 | C18:2,65",
        "acid,mol %,wt % | C16:0,6.7,6.2 | C18:0,3.7,3.8 | C18:1,24.7,25 | C18:2,64.9,65",
        "Lab,report | Säure,1,RT | C16:0,6.2,1 | C18:0,3.8,2 | C18:1,25,3 | C18:2,65,4",
        "C16,C18,C18:1,C18:2 | 6.2,3.8,25,65",
        "id,refined,country,C16:0,C18:0,C18:1,C18:2 | A,no,SE,6.2,3.8,25,65",
        "acid,2024 | C16:0,6.2 | C18:0,3.8 | acid,2024 | C18:1,25 | C18:2,65",
        "A | C16:0,6.2 | C18:0,3.8 | C18:1,25 | C18:2,65",
        "id,Temp,Palmitic,Stearic,Oleic,Linoleic | ,,16:0,18:0,18:1,18:2 | ,C,%,%,%,% | A,20,6.2,3.8,25,65 | "
        "SD,,.1,.1,.4,.4",
        ",Region,palmitic,stearic,oleic,linoleic | 1,North,1,620,380,2500,6500",
        "id,C16:0,C18:0,C18:1,C18:2 | A,6.2,3.8,25,65,checked",
        "test,result | FFA as C18:1,0.4 | C16:0,6.2 | C18:0,3.8 | C18:1,25 | C18:2,65 | C99:0,0.1",
        "plot,seed_palmitic,seed_stearic,seed_oleic,seed_linoleic,day_10_1 | 7,6.2,3.8,25,65,3",
        "id,C16:0_mean,C16:0_sd,C18:0_mean,C18:0_sd,C18:1_mean,C18:1_sd,C18:2_mean,C18:2_sd | A,6.2,1,3.8,1,25,1,65,1",
        "id,16_0 : RT,16_0 : Area,18_0 : RT,18_0 : Area,18_1 : RT,18_1 : Area,18_2 : RT,18_2 : Area | "
        "A,20,620,22,380,23,2500,25,6500",
        "id,C16:0 (%),C18:0 (%),C18:1 (%),C18:2 (%),C16:0 (mg/g),C18:0 (mg/g),C18:1 (mg/g),C18:2 (mg/g) | "
        "A,6.2,3.8,25,65,31,19,125,325",
        "id,C16:0,,C18:0,,C18:1,,C18:2 | ,RT,Area,RT,Area,RT,Area,RT,Area | A,20,620,22,380,23,2500,25,6500",
        "id,F16D0,F18D0,F18D1,F18D1C,F18D2,F18D2CN6,FASAT,FAMS,FAPU | A,6.2,3.8,25,24,65,65,10,25,65",
        "nutrient,g | 16:0,3.1 | 18:0,1.9 | 18:1 undifferentiated,12.5 | 18:1 c,12.5 | 18:2 undifferentiated,32.5",
        "id,Site,Mass,d13C,C16:0,C18:0,C18:1,C18:2,Girth | A,3,410,-21.2,62,38,250,650,300",
        "id,C16:0,C18:0,SFA,C18:1,MUFA,Markers,C18:2 | A,5.58,3.42,9,22.5,22.5,47,58.5",
        "acid,% | C16:0,6.2 | C18:0,3.8 | C18:1,25 | C18:2,65 | LLL,30 | OLL,40 | PLL,28",
        "acid,% | C16:0,5.58 | C18:0,3.42 | C18:1,22.5 | C18:2,58.5 | Moisture,9 | Refractometer,73",
        "acid,A | C16:0,6.2 | C18:0,3.8 | C18:1,25 | C18:2,65 | C20:0,-0.02",
        "id,16.0,18.0,18.1n9,18.2n6 | A,6.2,3.8,25,65",
        "id,Gehalt Palmitinsäure,Stearinsäure,Ölsäure,Linolsäure,Linoleic desaturation | A,6.2,3.8,25,65,30",
        "No,R.Time,Area%,Name | 1,20,5.58,C16:0 | 2,22,3.42,C18:0 | 3,23,22.5,C18:1 | 4,25,58.5,C18:2 | 5,30,10,",
        "acid,mg/g | Solvent,9000 | C16:0,62 | C18:0,38 | C18:1,250 | C18:2,650 | Omega-6 fatty acids,650 | LA:OA,2.6",
        "No,acid,% | 1,C16:0,6.2 | 2,C18:0,3.8 | 3,C18:1,25 | 4,C18:2,65",
        "acid,A,Max | C16:0,6.2,7 | C18:0,3.8,4 | C18:1,25,25 | C18:2,65,66",
        "id,C16:0,C18:0,C18:1,C18:2 | A,6.2,3.8,25,65 | Min,6,3.8,25,65 | Max,6.2,4,25,65",
    ],
)
def test_each_form_gives_the_clean_result(read, text):
    assert list(read(text).values()) == [approx(CLEAN)]


@pytest.mark.parametrize(
    "text",
    [
        "acid,A,B | C16:0,6.2,44 | C18:0,3.8,5 | C18:1,25,40.5 | C18:2,65,10.5",
        "acid,A (wt %),B (wt %),B (mol %) | C16:0,6.2,44,46 | C18:0,3.8,5,5 | C18:1,25,40.5,39 | C18:2,65,10.5,10",
        "A,B | C16:0,6.2,44 | C18:0,3.8,5 | C18:1,25,40.5 | C18:2,65,10.5",
        "acid,A,B | ,%,% | C16:0,6.2,44 | C18:0,3.8,5 | C18:1,25,40.5 | C18:2,65,10.5",
        ",A,,B, | acid,mean,SD,mean,SD | C16:0,6.2,.2,44,.3 | C18:0,3.8,.2,5,.2 | C18:1,25,.3,40.5,.2 | "
        "C18:2,65,.3,10.5,.3",
        "acid,A,A SD,B,B SD | C16:0,6.2,.2,44,.3 | C18:0,3.8,.2,5,.2 | C18:1,25,.3,40.5,.2 | C18:2,65,.3,10.5,.3",
        "year\tSample\tC16:0\tC18:0\tC18:1\tC18:2\tTotal | 2020\tA\t6.2\t3.8\t25\t65\t100 | "
        "2021\tB\t.44\t.05\t.405\t.105\t1",
        "sample,acid,% | A,C16:0,6.2 | A,C18:0,3.8 | A,C18:1,25 | A,C18:2,65 | B,C18:2,10.5 | ,C16:0,44 | "
        ",C18:0,5 | ,C18:1,40.5",
        "Year,Muestra,acid,Area | 2020,A,C16:0,620 | 2020,A,C18:0,380 | 2020,A,C18:1,2500 | 2020,A,C18:2,6500 | "
        "2020,A,Unknown,1 | 2020,A,Unknown,2 | 2021,B,C18:2,105 | "
        "2021,B,C16:0,440 | 2021,B,C18:0,50 | 2021,B,C18:1,405",
        "acid,A,B,C | C16:0,6.2,44,#REF! | C18:0,3.8,5,#REF! | C18:1,25,40.5,#REF! | C18:2,65,10.5,#REF!",
    ],
)
def test_several_samples(read, text):
    profiles = read(text)
    assert list(profiles) == ["A", "B"]
    assert list(profiles.values()) == [approx(CLEAN), approx(OTHER)]


@pytest.mark.parametrize(
    "names", [["No", "Max"], ["Min", "B"], ["Max", "Min"], ["SD", "No"], ["12_1", "12_2"], ["POP", "SOS"]]
)
@pytest.mark.parametrize("is_across", [False, True])
def test_a_sample_may_have_any_name(read, names, is_across):
    rows = [["sample", *names], *([acid, str(100 * CLEAN[acid]), str(100 * OTHER[acid])] for acid in CLEAN)]
    profiles = read(" | ".join(map(",".join, zip(*rows, strict=True) if is_across else rows)))
    assert profiles == {names[0]: approx(CLEAN), names[1]: approx(OTHER)}


@pytest.mark.parametrize("samples", [["A"], ["A", "B"], ["101", "102"]])
@pytest.mark.parametrize("form", ["Sample,Injection,{}", "Réplica,Muestra,{}", "Sample ID,Vial,{}", "Seed,Rep,{}"])
def test_replicates_keep_their_samples_name(read, samples, form):
    order = -1 if form.startswith("R") else 1
    rows = [
        ",".join([sample, run][::order]) + f",{acid},{100 * share}"
        for sample in samples
        for run, profile in (("1", CLEAN), ("2", OTHER))
        for acid, share in profile.items()
    ]
    wanted = {name + end: approx(one) for name in samples for end, one in (("", CLEAN), (" (2)", OTHER))}
    assert read(" | ".join([form.format("Fatty acid,Area %"), *rows])) == wanted


def test_replicates_need_no_column_of_their_own(read):
    profiles = read("Sample,acid,% | A,C16:0,10 | A,C16:0,20 | A,C18:1,90 | A,C18:1,80")
    assert {name: profile["C16:0"] for name, profile in profiles.items()} == approx({"A": 0.1, "A (2)": 0.2})


@pytest.mark.parametrize("joiner", "+/&")
def test_a_joined_label_is_a_peak_of_its_own_unless_it_is_the_sum_of_its_parts(read, joiner):
    (profile,) = read(f"acid,% | C18:1n9,50 | C18:1n7,10 | C18:1n9{joiner}C18:1n7,12 | C16:0,28").values()
    assert profile == approx({"C18:1": 0.56, "C18:1(11Z)": 0.16, "C16:0": 0.28})


def test_one_analysis_in_records_has_its_samples_name(read):
    assert list(read("Sample,Injection,Fatty acid,Area % | A,1,C16:0,10 | A,1,C18:1,90")) == ["A"]


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("id,POP,POSt,PLO+OOO | A,20,50,30", {"POP": 20, "POS": 50, "PLO": 15, "OOO": 15}),
        ("TAG,% | POP,40 | POS,50 | Others,10 | Total TAG,100", {"POP": 40, "POS": 50}),
        ("x,% | Trioleína,80 | Diolein,0 | FFA (as oleic),20", {"OOO": 80, "oleic acid": 20}),
        ("x,% | Methyl oleate,96 | Monoolein,1 | OOO,3", {"methyl oleate": 96, "monoolein": 1, "OOO": 3}),
        ("x,% | C16:0,50 | C18:1,44 | Diolein,2 | Triolein,4", {"C16:0": 50, "C18:1": 44, "diolein": 2, "OOO": 4}),
        ("x,mol % | Oleic acid,50 | Triolein,50", {"oleic acid": 282.461, "OOO": 885.432}),
    ],
)
def test_a_table_of_glycerides_is_that_mixture(read, text, meant):
    (profile,) = read(text).values()
    assert ft.oil(profile).species() == approx(ft.oil(meant).species(), rel=1e-5)


def test_a_fully_split_sample_among_glycerides_is_free_acid(read):
    assert ft.oil(read("h,Triolein,Oleic acid | 0,100,0 | 9,0,100")["9"]).kinds == {"acid": 1}


def test_times_of_day_are_not_acids(read):
    rows = [f"{hour}:00,6.2,3.8,25,65" for hour in range(8, 20)]
    assert list(read(" | ".join(["time,C16:0,C18:0,C18:1,C18:2", *rows])).values()) == [approx(CLEAN)] * 12


def test_a_compilation_with_every_quirk(read):
    profiles = read(
        'Fat,Variety,"Palmitic\n16:0","Oleic\n18:1","Ricinoleic\n18:1",Other,,Total,Sources | '
        'Castor,,<.10,10,90,,,100,"Doe, 1981" | Grease,Oleic,20-30,70,Trace,5,,100,x | Grease,,30,60,,,,90,x'
    )
    assert profiles == {
        "Castor": approx({"C18:1": 0.1, "C18:1(9Z);12OH": 0.9}),
        "Grease": approx({"C16:0": 25 / 95, "C18:1": 70 / 95}),
        "Grease (2)": approx({"C16:0": 1 / 3, "C18:1": 2 / 3}),
    }
    for reported in ("Traces", "midpoints", "'Other' (up to 5 %)", "Grease (2) from a sum of 90", "numbered"):
        assert reported in notes_of(profiles)
    assert ft.oil(profiles["Castor"]).atoms["O"] > 8


def test_isomers_and_co_eluting_peaks(read):
    profiles = read("acid,A | C18:1,60 | C18:1n9c,50 | C18:1n7,10 | C18:2n6c/t,20 | C20:3n3+C20:4n6,20")
    shares = {"C18:1": 5, "C18:1(11Z)": 1, "C18:2": 1, "C18:2(9E,12E)": 1, "C20:3(11Z,14Z,17Z)": 1, "C20:4": 1}
    assert profiles["A"] == approx({acid: share / 10 for acid, share in shares.items()})
    assert "shared equally" in notes_of(profiles)
    assert read("acid,A | C18:1 total,80 | C18:1t,20 | C16:0,20")["A"] == approx(
        {"C18:1": 0.6, "C18:1(9E)": 0.2, "C16:0": 0.2}
    )


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("acid,moles | C8:0,2 | C18:0,2", {}),
        ("acid,mol% | C8:0,50 | C18:0,50", {}),
        ("Composition (mol %) | id,C8:0,C18:0 | A,50,50", {}),
        ("id,C8:0 (mol%),C18:0 (mol%) | A,50,50", {}),
        ("acid,A | C8:0,50 | C18:0,50", {"basis": "mole"}),
    ],
)
def test_moles_become_mass(read, text, options):
    (profile,) = read(text, **options).values()
    assert profile["C8:0"] == approx(144.21 / (144.21 + 284.48), rel=1e-4)


@pytest.mark.parametrize(
    ("text", "message", "cure"),
    [
        (
            "acid,A | C16:0,6.2 | C18:0,3.8 | olic acid,25 | C18:2,65",
            "'olic acid'.*labels=",
            {"labels": {"olic acid": "C18:1"}},
        ),
        ("Palmitc,C18:0,C18:1,C18:2 | 6.2,3.8,25,65", "'Palmitc'", {"labels": {"Palmitc": "C16:0"}}),
        ("id,C16:0,C18:0,Öljy,C18:2 | A,6.2,3.8,25,65", "'Öljy'.*labels=", {"labels": {"öljy": "C18:1"}}),
        (
            "acid,A | C16:0,6.2 | C18:0,3.8 | Oleic (18:2),25 | C18:2,65",
            "labels=",
            {"labels": {"Oleic (18:2)": "C18:1"}},
        ),
        (
            "acid,Area %,Amount % | C16:0,7,6.2 | C18:0,3,3.8 | C18:1,25,25 | C18:2,65,65",
            "columns=",
            {"columns": ["Amount %"]},
        ),
        ("acid,max | C16:0,6.2 | C18:0,3.8 | C18:1,25 | C18:2,65", "columns=", {"columns": ["max"]}),
        ("wt % and mol % | acid,A | C16:0,6.2 | C18:0,3.8 | C18:1,25 | C18:2,65", "basis=", {"basis": "mass"}),
        ("acid;A | C16:0;6,200 | C18:0;3,800 | C18:1;25 | C18:2;65", "line 2.*decimal", {"decimal": ","}),
    ],
)
def test_an_ambiguous_file_names_the_option_that_settles_it(read, text, message, cure):
    with pytest.raises(ft.InputError, match=message):
        read(text)
    assert list(read(text, **cure).values()) == [approx(CLEAN)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("T,P | 300,1", "no fatty acids"),
        ("id,C16:0,C18:1", "no amounts"),
        ("acid,A | C16:0,0 | C18:1,0", "no amounts above zero"),
        ("acid,A | C16:0,-5 | C18:0,30 | C18:1,75", "line 2.*not an amount of C16:0"),
        ("Xq,10 | C18:0,4 | C18:1,26 | C18:2,60", "'Xq' .10 %"),
        ("Xq,C18:0,C18:1,C18:2 | 10,4,26,60", "'Xq' .10 %"),
        ("id,C16:0,,C18:2 | A,10,30,60", "'column 3' .30 %"),
        ("acid,area | C16:0,100 | Peak 7,300 | C18:2,600", "'Peak 7': '<acid>'"),
        ("acid,% | C16:0,10 | Xa,3 | C18:1,84 | Xb,3", "hold 6 %"),
        ("acid,% | Saturates,15 | C18:1,25 | C18:2,60", "'Saturates'"),
        ("acid,% | C16:0,10 | C18:1,30 | Total PUFA,60", "'Total PUFA'"),
        ("x,% | Tripalmitin,30 | Triolein,60 | 1,3-Diolein,10", "line 4 has a comma"),
        ("acid,% | PAL,10 | C18:1,30 | C18:2,60", "'PAL'"),
        ("x,% | Triglycerides,70 | Oleic acid,20 | Palmitic acid,10", "'Triglycerides' .70 %"),
        ("TAG,% | POP,40 | POS,50 | CCLa,10", "'CCLa'"),
        ("acid,A,B | C16:0,10,10 | C18:1,90,20 | Erukik,0,70", "70 % of 'B'"),
        ("acid,A,B | C16:0,5,3-Jun | C18:0,5,5 | C18:1,90,90", "line 2: '3-Jun'"),
        ("acid,A,B | C16:0,5,5 | C18:0,5,5 | C18:1,90,>80", "line 4: '>80'"),
        ("acid,% | C16:0,6,2 | C18:0,3,8 | C18:1,25,0 | C18:2,65,0", "decimal commas"),
        ("id,C16:0,C18:1,C18:2 | A,10,5,24,5,65", "decimal commas"),
        ("acid,A | C16:0,10 | C18:1,90 |  | acid,B | C16:0,20 | C18:1,80", "second table"),
        ("acid,%,acid,% | C16:0,10,C18:2,60 | C18:1,25,C18:3,5", "second table"),
        ("id,C16:0,C18:1 | A,10,90 | id,C18:1,C16:0 | B,80,20", "second table"),
    ],
)
def test_a_file_that_cannot_be_read_rightly_is_refused(read, text, message):
    with pytest.raises(ft.InputError, match=message):
        read(text)


def test_only_a_file_with_something_to_report_warns(tmp_path):
    path = tmp_path / "gc.csv"
    path.write_text("acid,A\nC16:0,10\nC18:1,90\nTotal,100")
    assert ft.read_profiles(path).notes == {}
    assert ft.oil(path).name == "gc"
    path.write_text("acid,A,B\nC16:0,10,10\nC18:1,85,90\nOther,5,0")
    with pytest.warns(ft.FatthermoWarning, match="'Other'(.|\n)*A from a sum of 95") as caught:
        ft.read_profiles(path)
    assert len(caught) == 1
    with pytest.warns(ft.FatthermoWarning), pytest.raises(ft.InputError, match="2 samples"):
        ft.oil(path)


def test_a_workbook_with_a_cover_sheet_and_percent_cells(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Certificate", 12])
    sheet = book.create_sheet("GC")
    for row in [["Results"], [], [None, "acid", 17], *([None, *entry] for entry in CLEAN.items())]:
        sheet.append(row)
    for cell in sheet["C"][3:]:
        cell.number_format = "0.0%"
    book.save(tmp_path / "gc.xlsx")
    assert ft.read_profiles(tmp_path / "gc.xlsx") == {"17": approx(CLEAN)}


@pytest.mark.parametrize("seed", range(30))
def test_random_tables_in_random_dress(read, seed):
    rng = np.random.default_rng(seed)
    acids = rng.permutation([f"C{n}:{d}" for n in range(14, 24, 2) for d in range(4)])[: rng.integers(2, 20)].tolist()
    shares = rng.dirichlet(np.ones(len(acids)), rng.choice([1, 3, 200]))
    separator, mark = [(",", "."), (";", ","), ("\t", "."), ("\t", ",")][rng.integers(4)]
    scale = rng.choice([1, 100])
    rows = [
        ["sample", *acids],
        *([f"S{at}", *(f"{scale * x:.9f}".replace(".", mark) for x in row)] for at, row in enumerate(shares)),
    ]
    lines = [separator.join(row) for row in (zip(*rows, strict=True) if rng.random() < 0.5 else rows)]
    profiles = read(
        "\n".join(["Title", ""] * (seed % 2) + lines), saved_as=rng.choice(["utf-8", "utf-16", "utf-8-sig"])
    )
    assert list(profiles) == [f"S{at}" for at in range(len(shares))]
    assert np.array([[profile[acid] for acid in acids] for profile in profiles.values()]) == approx(shares, abs=1e-7)


@pytest.mark.parametrize("cell", ["", "n/a", "N.A.", "NaN"])
def test_the_warning_names_every_acid_without_a_value(tmp_path, cell):
    missing = ["C12:0", "C14:0", "C18:2", "C18:3", "C20:0"]
    rows = ["acid,A,B", "C16:0,30,30", "C18:1,50,50", *(f"{acid},4,{cell}" for acid in missing)]
    (path := tmp_path / "gc.csv").write_text("\n".join(rows))
    with pytest.warns(ft.FatthermoWarning, match=", ".join(f"{acid} of B" for acid in missing)):
        assert ft.read_profiles(path)["B"] == approx({"C16:0": 30 / 80, "C18:1": 50 / 80})


@pytest.mark.parametrize(("cell", "is_named"), [("", False), ("n.d.", False), ("n/a", True)])
def test_in_a_whole_sample_only_a_cell_that_was_not_analysed_is_named(read, cell, is_named):
    profiles = read(f"acid,A,B | C16:0,30,40 | C18:1,60,60 | C18:2,10,{cell}")
    assert notes_of(profiles) == "Cells without a value were read as zero: ['C18:2 of B']" * is_named
