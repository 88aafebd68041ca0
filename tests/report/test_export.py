"""Exports are loaded in their tool where it is here. The others are read as text and put into its formula."""

import csv
import json
import runpy

import numpy as np
import pytest
import teqp

import tieline
from tieline import InputError
from tieline.cli import main
from tieline.report.export import exports

T, X = 335.0, np.array([0.2, 0.3, 0.5])
LIQUIDS = [
    {"name": "acetone", "vapour_pressure": "dippr101", "Psat_scale": 1.02},
    {"name": "methanol", "vapour_pressure": "antoine", "Psat_scale": 0.97},
    {"name": "water", "vapour_pressure": "dippr101"},
]
ENERGIES = {"12": 700.0, "21": 1100.0, "13": 2500.0, "31": 4000.0, "23": -400.0, "32": 2600.0}
GASES = ["CO2", "propane", "hexane"]
K = {"k12": 0.12, "k13": 0.11, "k23": 0.004}
TWU = [{"name": name, "L": 0.2 + 0.1 * i, "M": 0.87, "N": 2.1} for i, name in enumerate(GASES)]
HEXANE = {"name": "hexane", "m": 3.0576, "sigma_A": 3.7983, "eps_K": 236.77}
ETHANOL = {"name": "ethanol", "m": 2.3827, "sigma_A": 3.1771, "eps_K": 198.24, "sites": "2B"}
ETHANOL |= {"eps_hb_K": 2653.4, "kappa_hb": 0.032384}
WATER = {"name": "water", "m": 1.5, "sigma_A": 2.63, "eps_K": 180.3, "sites": "4C"}
WATER |= {"eps_hb_K": 1804.0, "kappa_hb": 0.18}


def liquid(activity, *suffixes, components=LIQUIDS, **words):
    stem, size = ("u", 0.05) if activity == "uniquac" else ("g", 1.0)
    parameters = {stem + pair: size * value for pair, value in ENERGIES.items()}
    if activity == "nrtl":
        parameters |= {"alpha12": 0.25, "alpha23": 0.4}
    for suffix, value in {"_T": -1.5, "_invT": 6e4}.items():
        if suffix in suffixes:
            parameters |= {f"{stem}31{suffix}": size * value, f"{stem}12{suffix}": -0.3 * size * value}
    parameters = {} if activity in ("unifac", "dortmund") else parameters
    content = {"eos": "gamma-phi", "activity": activity, "components": components, "parameters": parameters}
    return tieline.load_model(content | words)


def cubic(eos="pr", components=GASES, parameters=K, **words):
    return tieline.load_model({"eos": eos, "components": components, "parameters": parameters, **words})


def text_of(model, tool):
    (export,) = exports(model, [tool]).written.values()
    return "\n".join(export.files.values())


def module_of(model, tool, folder):
    tieline.export(model, folder, [tool])
    return runpy.run_path(str(folder / f"{tool}_model.py"))


def assert_bubble_point(model, P, y, rtol=1e-7):
    ours = model.bubble_pressure(T, X)
    assert ours.status == "ok"
    np.testing.assert_allclose([P, *y], [ours.P, *ours.y], rtol=rtol)


WAGNER = [
    {"name": "acetone", "Psat_scale": 1.01},
    {"name": "methanol", "vapour_pressure": "wagner36"},
    "water",
]
HEAVY = ["CO2", "propane", "dodecane"]
SHIFTED = [{"name": name, "shift_cm3_mol": 2.0 - 3 * i} for i, name in enumerate(HEAVY)]


@pytest.mark.parametrize(
    "make",
    [
        lambda: liquid("nrtl", "_T", "_invT"),
        lambda: liquid("nrtl", components=WAGNER),
        lambda: liquid("wilson", "_T", "_invT"),
        lambda: liquid("uniquac", "_T", "_invT"),
        lambda: liquid("unifac"),
        lambda: liquid("dortmund"),
        lambda: cubic(components=HEAVY),
        lambda: cubic(components=HEAVY, alpha="pr78"),
        lambda: cubic(components=SHIFTED),
        lambda: cubic("srk", SHIFTED),
        lambda: cubic("srk"),
        lambda: cubic("srk", TWU, alpha="twu"),
        lambda: cubic("tc-pr"),
    ],
)
def test_thermo_gives_tielines_bubble_point(make, tmp_path):
    model = make()
    flasher = module_of(model, "thermo", tmp_path)["flasher"]
    state = flasher.flash(T=T, VF=0, zs=X.tolist())
    assert pytest.approx(T, abs=1e-4) == flasher.flash(P=state.P, VF=0, zs=X.tolist()).T
    assert_bubble_point(model, state.P, state.gas.zs, rtol=1e-6)
    if "mixing" in model.options:
        assert state.liquid0.rho() == pytest.approx(model.bubble_pressure(T, X).rho_liq, rel=1e-6)


@pytest.mark.parametrize(
    "make",
    [lambda: cubic(components=HEAVY), lambda: cubic("srk"), lambda: cubic("srk", TWU, alpha="twu")],
    ids=["pr", "srk", "twu"],
)
def test_coolprop_gives_tielines_bubble_point(make, tmp_path):
    import CoolProp

    model = make()
    state = module_of(model, "coolprop", tmp_path)["state"]
    state.set_mole_fractions(X.tolist())
    state.update(CoolProp.QT_INPUTS, 0, T)
    assert_bubble_point(model, state.p(), state.mole_fractions_vapor(), rtol=1e-6)


MIE = [
    {"name": "hexane", "m": 2.11, "sigma_A": 4.42, "eps_K": 354.4, "lambda_r": 17.2},
    {"name": "pentane", "m": 1.96, "sigma_A": 4.29, "eps_K": 321.9, "lambda_r": 15.8, "lambda_a": 5.9},
]
POLAR = [
    {"name": "acetone", "m": 2.7447, "sigma_A": 3.2742, "eps_K": 232.99, "mu_D": 2.88},
    {"name": "benzene", "m": 2.2463, "sigma_A": 3.7852, "eps_K": 296.24, "Q_DA": 5.59},
]
METHANOL = {"name": "methanol", "m": 1.53, "sigma_A": 3.31, "eps_K": 167.7, "lambda_r": 8.66, "sites": "3B"}
METHANOL |= {"eps_hb_K": 2852.0, "r_c": 0.41}


@pytest.mark.parametrize(
    ("eos", "components"),
    [("pc-saft", [ETHANOL, WATER]), ("pc-saft", POLAR), ("saft-vr-mie", [METHANOL, MIE[1]])],
    ids=["sites", "polar", "mie"],
)
def test_feos_gives_tielines_bubble_point_and_the_files_are_read_back(eos, components, tmp_path):
    feos, si = pytest.importorskip("feos"), pytest.importorskip("si_units")
    model = tieline.load_model({"eos": eos, "components": components, "parameters": {"k12": -0.02}})
    tieline.export(model, tmp_path, ["feos"])
    files = [str(tmp_path / name) for name in ("feos.json", "feos_binary.json")]
    theirs = getattr(feos.EquationOfState, eos.replace("-", ""))(
        feos.Parameters.from_json(model.components, *files)
    )
    found = feos.PhaseEquilibrium.bubble_point(theirs, T * si.KELVIN, np.array([0.95, 0.05]))
    ours = model.bubble_pressure(T, 0.95)
    np.testing.assert_allclose(
        [found.vapor.pressure() / si.PASCAL, found.vapor.molefracs[0]], [ours.P, ours.y1], rtol=1e-6
    )
    assert (
        tieline.load_model({"eos": eos, "components": model.components, "parameters_from": files}).values
        == model.values
    )


def test_teqp_has_saft_vr_mie_without_sites():
    model = tieline.load_model({"eos": "saft-vr-mie", "components": MIE, "parameters": {"k12": 0.02}})
    theirs = teqp.make_model(json.loads(text_of(model, "teqp"))).get_fugacity_coefficients(
        T, np.array([18.0, 2.0])
    )
    np.testing.assert_allclose(np.log(theirs), model.pressure(T, 20, 0.9).ln_phi, rtol=1e-6)


def nrtl(tau, alpha):
    G = np.exp(-alpha * tau)
    mean = X @ (tau * G) / (X @ G)
    return np.exp(mean + (G * (tau - mean)) @ (X / (X @ G)))


def wilson(Lambda):
    return np.exp(1 - np.log(Lambda @ X) - (X / (Lambda @ X)) @ Lambda)


def uniquac(tau, r, q):
    J, L, theta = r / (r @ X), q / (q @ X), X * q / (q @ X)
    residual = q * (1 - np.log(theta @ tau) - tau @ (theta / (theta @ tau)))
    return np.exp(1 - J + np.log(J) - 5 * q * (1 - J / L + np.log(J / L)) + residual)


def assert_gammas(model, gamma):
    np.testing.assert_allclose(gamma, model.activity_coefficients(T, 1e5, X).gamma, rtol=1e-8)


def matrices(rows, order):
    """From rows of two names and their numbers, a matrix for each column."""
    found = np.zeros((len(rows[0]) - 2, 3, 3))
    for first, second, *numbers in rows:
        found[:, order.index(first), order.index(second)] = numbers
    return found


def sizes_in(text, key):
    remarks = " ".join(line[2:] for line in text.splitlines() if line.startswith("#"))
    return np.array([float(part.split()[0].rstrip(".,;")) for part in remarks.split(f" {key} = ")[1:]])


def aspen_paragraphs(model):
    text, found = text_of(model, "aspen"), {}
    assert max(map(len, text.splitlines())) <= 72
    for words in map(str.split, text.replace("&\n", "").splitlines()):
        if words[:1] == ["PROP-LIST"]:
            rows = found[words[1]] = []
        elif words[:1] in (["PVAL"], ["BPVAL"]):
            rows.append(words[1:])
    return found


def pure(rows):
    return np.array([row[1:] for row in rows], float).T


@pytest.mark.parametrize("activity", ["nrtl", "wilson", "uniquac"])
def test_aspens_formulas_give_tielines_bubble_point(activity):
    model = liquid(activity, "_T")
    found, ids = aspen_paragraphs(model), ["ACETONE", "METHANOL", "WATER"]
    if activity == "nrtl":
        a, b, c, d, e, f, *_ = matrices(found["NRTL"], ids)
        gamma = nrtl(a + b / T + e * np.log(T) + f * T, c + d * (T - 273.15))
    else:
        a, b, c, d = matrices(found["UNIQ" if activity == "uniquac" else "WILSON"], ids)
        tau = np.exp(a + b / T + c * np.log(T) + d * T)
        gamma = (
            wilson(tau)
            if activity == "wilson"
            else uniquac(tau, *pure(found["GMUQR"]), *pure(found["GMUQQ"]))
        )
    C = pure(found["PLXANT"])
    partial = X * gamma * np.exp(C[0] + C[1] / (T + C[2]) + C[3] * T + C[4] * np.log(T) + C[5] * T ** C[6])
    assert_bubble_point(model, partial.sum(), partial / partial.sum())


def assert_same_cubic(model, Tc, Pc, omega, k):
    constants = {"Tcrit / K": list(Tc), "pcrit / Pa": list(Pc), "acentric": list(omega)}
    theirs = teqp.make_model(
        {"kind": model.options["eos"].upper(), "model": constants | {"kmat": (k + k.T).tolist()}}
    )
    ln_phi = np.log(theirs.get_fugacity_coefficients(T, 100 * X))
    np.testing.assert_allclose(ln_phi, model.pressure(T, 100, X).ln_phi, rtol=1e-8)


@pytest.mark.parametrize(("eos", "name"), [("pr", "PRKBV"), ("srk", "RKSKBV")])
def test_aspens_kij_varies_with_temperature_as_tielines(eos, name):
    model = cubic(eos, parameters=K | {"k13_T": 1e-4, "k13_invT": -20.0})
    found = aspen_paragraphs(model)
    k1, k2, k3 = matrices(found[name], ["CO2", "PROPANE", "HEXANE"])
    assert_same_cubic(model, *(pure(found[key])[0] for key in ("TC", "PC", "OMEGA")), k1 + k2 * T + k3 / T)


def table_rows(text, tool):
    if tool == "dwsim":
        return [line.split("\t") for line in text.splitlines() if "\t" in line][1:]
    return [line.split()[:-1] for line in text.splitlines() if line[:1].isdigit()]


@pytest.mark.parametrize("activity", ["nrtl", "uniquac"])
def test_dwsims_formulas_give_tielines_activity_coefficients(activity):
    model = liquid(activity, "_T")
    text = text_of(model, "dwsim")
    A12, A21, B12, B21, C12, C21, *alpha = matrices(table_rows(text, "dwsim"), model.components)
    A, rest, RT = A12 + A21.T, (B12 + B21.T) * T + (C12 + C21.T) * T**2, 1.98721 * T
    if activity == "nrtl":
        assert_gammas(model, nrtl((A + rest) / RT, alpha[0] + alpha[0].T))
    else:
        assert_gammas(model, uniquac(np.exp((-A + rest) / RT), sizes_in(text, "r"), sizes_in(text, "q")))


@pytest.mark.parametrize("activity", ["nrtl", "wilson", "uniquac"])
def test_chemseps_formulas_give_tielines_activity_coefficients(activity):
    model = liquid(activity)
    text = text_of(model, "chemsep")
    assert "[IPD]\n" in text and "\nUnits=cal/mol\n" in text
    A12, A21, *alpha = matrices(table_rows(text, "chemsep"), ["67-64-1", "67-56-1", "7732-18-5"])
    reduced = (A12 + A21.T) / (1.98720425864 * T)
    if activity == "nrtl":
        assert_gammas(model, nrtl(reduced, alpha[0] + alpha[0].T))
    elif activity == "wilson":
        V = sizes_in(text, "V_cm3_mol")
        assert_gammas(model, wilson(V / V[:, None] * np.exp(-reduced)))
    else:
        assert_gammas(model, uniquac(np.exp(-reduced), sizes_in(text, "r"), sizes_in(text, "q")))


def test_chemseps_own_pair_comes_back_with_the_digits_of_its_file():
    model = tieline.load_model(
        {"eos": "gamma-phi", "components": ["ethanol", "water"], "parameters_from": "chemsep"}
    )
    (row,) = table_rows(text_of(model, "chemsep"), "chemsep")
    assert [float(cell) for cell in row[2:]] == pytest.approx([-57.9601, 1241.7396, 0.2937], abs=1e-4)


@pytest.mark.parametrize("tool", ["dwsim", "chemsep"])
def test_a_cubic_is_written_with_its_constants(tool):
    model = cubic()
    text = text_of(model, tool)
    (k,) = matrices(table_rows(text, tool), GASES if tool == "dwsim" else [d["cas"] for d in model.details])
    assert_same_cubic(
        model, sizes_in(text, "Tc_K"), 1e6 * sizes_in(text, "Pc_MPa"), sizes_in(text, "omega"), k
    )


def clapeyron_tables(model, folder):
    tieline.export(model, folder, ["clapeyron"])
    return {
        path.stem.partition("_")[2]: list(csv.DictReader(path.read_text().splitlines()[2:]))
        for path in folder.glob("*.csv")
    }


def like(tables, column):
    return np.array([float(row[column]) for row in tables["like"]])


def unlike(model, tables, *columns, table="unlike"):
    rows = [[row[key] for key in ("species1", "species2", *columns)] for row in tables[table]]
    return matrices(rows, model.components)


def test_clapeyrons_formulas_give_tielines_results(tmp_path):
    tables = clapeyron_tables(model := liquid("nrtl", "_T"), tmp_path)
    a, b, c = unlike(model, tables, "a", "b", "c")
    assert_gammas(model, nrtl(a + b / T, c))
    tables = clapeyron_tables(model := liquid("uniquac"), tmp_path)
    assert_gammas(
        model, uniquac(np.exp(-unlike(model, tables, "a")[0] / T), like(tables, "r"), like(tables, "q_p"))
    )
    tables = clapeyron_tables(model := cubic("srk"), tmp_path)
    assert_same_cubic(
        model, *(like(tables, key) for key in ("Tc", "Pc", "acentricfactor")), *unlike(model, tables, "k")
    )


def test_clapeyrons_bond_between_unlike_molecules_is_that_of_wolbach_and_sandler(tmp_path):
    tables = clapeyron_tables(model := cubic("pc-saft", [ETHANOL, WATER, HEXANE]), tmp_path)
    energy, volume = unlike(model, tables, "epsilon_assoc", "bondvol", table="assoc")
    sigma = like(tables, "sigma")
    wanted = np.sqrt(0.032384 * 3.1771**3 * 0.18 * 2.63**3)
    assert [volume[0, 1], volume[1, 0]] == pytest.approx([wanted / sigma[:2].mean() ** 3] * 2, rel=1e-10)
    assert energy[0, 1] == pytest.approx((2653.4 + 1804) / 2) and list(like(tables, "n_H")) == [1, 2, 0]


CPA = [
    {"name": "water", "a0_Pa_m6": 0.12277, "b_cm3_mol": 14.515, "c1": 0.67359, "sites": "4C"},
    {"name": "1,2-propanediol", "Tc_K": 626, "a0_Pa_m6": 1.38, "b_cm3_mol": 67.5, "c1": 0.94, "sites": "3B"},
]
CPA = [one | {"eps_hb_K": 2003.2 + 90 * i, "beta_hb": 0.0692 / (1 + i)} for i, one in enumerate(CPA)]


@pytest.mark.parametrize(
    "make",
    [
        lambda: cubic("pc-saft", [ETHANOL, WATER, HEXANE]),
        lambda: cubic("cpa", [*CPA, "hexane"]),
        lambda: cubic(parameters=K | {"l12": 0.01}),
    ],
    ids=["pc-saft", "cpa", "pr"],
)
def test_clapeyrons_files_are_read_back(make, tmp_path):
    tieline.export(model := make(), tmp_path, ["clapeyron"])
    content = {"eos": model.options["eos"], "components": model.components}
    again = tieline.load_model(content | {"parameters_from": sorted(tmp_path.glob("*.csv"))})
    assert again.values == pytest.approx(model.values, rel=1e-11)


def test_the_check_values_are_the_models_and_files_say_that_they_were_not_loaded():
    model = liquid("wilson", "_T")
    note = next(note for note in exports(model).written["Aspen Plus"].notes if note.startswith("To check"))
    gamma = model.activity_coefficients(float(note.split()[5]), 1e5, np.ones(3) / 3).gamma
    assert [float(word.strip(",.")) for word in note.split()[-3:]] == pytest.approx(gamma, rel=1e-4)
    for tool in ("aspen", "dwsim", "chemsep", "clapeyron"):
        words = text_of(liquid("nrtl"), tool).replace("\n;", "").replace("\n#", "")
        assert "loaded in" in words and "tau_" in words


@pytest.mark.parametrize(
    ("make", "tools", "reason"),
    [
        (lambda: liquid("nrtl", "_T"), "chemsep", "g12_T"),
        (lambda: liquid("uniquac", "_T"), "chemsep clapeyron", "u12_T"),
        (lambda: liquid("nrtl", "_invT"), "aspen dwsim chemsep clapeyron", "g12_invT"),
        (lambda: liquid("wilson"), "dwsim clapeyron", "volumes"),
        (lambda: liquid("nrtl", vapour="virial"), "aspen dwsim chemsep thermo clapeyron", "virial vapour"),
        (lambda: liquid("unifac").with_values({"a_6_7": 1.0}), "thermo", "a_6_7"),
        (lambda: cubic(parameters={"l12": 0.01}), "aspen dwsim chemsep thermo coolprop teqp", "l12"),
        (lambda: cubic(parameters={"k12_T": 1e-4}), "dwsim chemsep thermo coolprop clapeyron teqp", "k12_T"),
        (lambda: cubic(components=HEAVY), "aspen chemsep", "two alpha functions"),
        (lambda: cubic(components=SHIFTED), "aspen dwsim chemsep coolprop clapeyron", "shift_cm3_mol"),
        (
            lambda: cubic(mixing="mhv1", parameters={}),
            "aspen dwsim chemsep thermo coolprop clapeyron",
            "mixing",
        ),
        (lambda: cubic(alpha="matched"), "coolprop", "c2 and c3"),
        (lambda: cubic("pc-saft", POLAR, {}), "clapeyron teqp", "mu_D"),
        (lambda: cubic("pc-saft", [ETHANOL | {"sites": "1A"}, WATER], {}), "feos clapeyron", "1A"),
    ],
)
def test_what_a_tool_cannot_hold_exactly_gets_the_reason(make, tools, reason):
    found = exports(make(), tools.split())
    assert not found.written and all(reason in text for text in found.refused.values())


def test_the_command_exports_a_model_file_and_overwrites_nothing_else(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    name = "x'\"\nimport os; {0}"
    model = liquid(
        "nrtl", components=[{"name": name, "cas": "67-64-1"}, "methanol", "water"], vapour="virial"
    )
    (tmp_path / "fit.json").write_text(json.dumps(model.to_dict()))
    assert main(["export", "fit.json", "--to", "aspen"]) != 0 and "--liquid-only" in capsys.readouterr().err
    assert main(["export", "fit.json", "--liquid-only"]) == 0
    index = (tmp_path / "fit_export" / "README.md").read_text()
    assert "## Aspen Plus: `aspen.inp`" in index and "- feos: the export is for PC-SAFT" in index
    activity = runpy.run_path("fit_export/thermo_model.py")["activity"]
    assert_gammas(liquid("nrtl"), activity.to_T_xs(T, X.tolist()).gammas())
    (tmp_path / "README.md").write_text("mine")
    with pytest.raises(InputError, match="of its own"):
        tieline.export("fit.json", ".", liquid_only=True)
