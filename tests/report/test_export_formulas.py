"""Exports that cannot be loaded here: their numbers, put into each tool's formulas."""

import csv

import numpy as np
import pytest
import teqp
from exported import (
    CPA,
    ETHANOL,
    GASES,
    HEXANE,
    WATER,
    K,
    T,
    X,
    assert_bubble_point,
    assert_gammas,
    cubic,
    liquid,
    text_of,
)

import tieline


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
