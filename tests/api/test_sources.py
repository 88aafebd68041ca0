import json
import logging
from pathlib import Path

import numpy as np
import pytest
import yaml
from CoolProp.CoolProp import PropsSI

import tieline
from tieline import InputError
from tieline.cli import main
from tieline.substances import chemsep
from tieline.substances.published_pairs import eppr78_groups
from tieline.substances.vapour_pressure import vapour_pressure

NRTL = {"eos": "gamma-phi", "activity": "nrtl"}
R = 8.31446261815324
ETHANOL = {"cas": "64-17-5", "name": "ethanol"}
HEXANE = {"cas": "110-54-3", "name": "hexane"}
SITES = {"na": 1.0, "nb": 1.0, "kappa_ab": 0.03, "epsilon_k_ab": 2600.0}
FEOS = [
    {"identifier": ETHANOL, "m": 2.4, "sigma": 3.2, "epsilon_k": 200.0, "association_sites": [SITES]},
    {"identifier": HEXANE, "model_record": {"m": 3.0, "sigma": 3.8, "epsilon_k": 237.0}},
    {"id1": HEXANE, "id2": ETHANOL, "k_ij": 0.03},
]


def load(sources, *components, **words):
    return tieline.load_model({**words, "components": list(components), "parameters_from": sources})


def saved(path, content):
    path.parent.mkdir(exist_ok=True)
    path.write_text(json.dumps(content) if path.suffix == ".json" else yaml.safe_dump(content))
    return path


def clapeyron(path, title, *lines):
    path.write_text("\n".join(["Clapeyron Database File,,", title, *lines]))
    return path


@pytest.mark.parametrize("activity", ["nrtl", "wilson", "uniquac"])
@pytest.mark.parametrize("names", [("ethanol", "water"), ("water", "ethanol")])
def test_chemseps_pairs_give_thermos_activity_coefficients_in_either_order(activity, names):
    from thermo import NRTL, UNIQUAC, Wilson
    from thermo.interaction_parameters import IPDB

    model = load("chemsep", *names, eos="gamma-phi", activity=activity)
    cas, state = [details["cas"] for details in model.details], {"T": 350.0, "xs": [0.3, 0.7]}

    def table(name, key):
        return IPDB.get_ip_asymmetric_matrix(f"ChemSep {name}", cas, key)

    if activity == "nrtl":
        theirs = NRTL(**state, tau_bs=table("NRTL", "bij"), alpha_cs=table("NRTL", "alphaij"))
    elif activity == "wilson":
        # Other volumes than ChemSep's must not change the result.
        model = load(
            "chemsep", {"name": names[0], "V_cm3_mol": 40}, names[1], eos="gamma-phi", activity=activity
        )
        theirs = Wilson(**state, lambda_as=table("Wilson", "aij"), lambda_bs=table("Wilson", "bij"))
    else:
        r, q = ([model.values[f"{key}[{i}]"] for i in (1, 2)] for key in "rq")
        theirs = UNIQUAC(**state, rs=r, qs=q, tau_bs=table("UNIQUAC", "bij"))
    np.testing.assert_allclose(model.activity_coefficients(350, 1e5, 0.3).gamma, theirs.gammas(), rtol=1e-8)
    assert "ChemSep" in model.details[0]["source"]


def test_eppr78_gives_the_kij_that_thermo_tabulates_from_its_own_groups():
    import thermo

    file = Path(thermo.__file__).with_name("Interaction Parameters") / "eppr78_common.json"
    names = ["methane", "CO2", "isopentane", "toluene", "methylcyclopentane", "nitrogen"]
    model = load("e-ppr78:298.15", *names, eos="pr")
    cas, table = [details["cas"] for details in model.details], json.loads(file.read_text())["data"]
    compared = 0
    for i, j in zip(*np.triu_indices(len(names), 1), strict=True):
        if row := table.get(f"{cas[i]} {cas[j]}") or table.get(f"{cas[j]} {cas[i]}"):
            assert model.values[f"k{i + 1}{j + 1}"] == pytest.approx(row["kij"], abs=1e-3)
            compared += 1
    assert compared >= 10


def test_three_terms_follow_eppr78_over_a_range():
    k = load("e-ppr78:250-400", "CO2", "decane", eos="pr").values
    for T in (250, 330, 400):
        exact = load(f"e-ppr78:{T}", "CO2", "decane", eos="pr").values["k12"]
        assert k["k12"] + k["k12_T"] * T + k["k12_invT"] / T == pytest.approx(exact, abs=2e-4)


def test_groups_of_eppr78_are_found_only_where_they_are_certain():
    assert eppr78_groups("91-20-3") == {"CHaro": 8, "Cfused_aromatic": 2}  # naphthalene
    assert eppr78_groups("110-83-8") == {"CH2cyclic": 4, "CHCcycloalkenic": 2}  # cyclohexene
    assert eppr78_groups("64-17-5") is None and eppr78_groups("92-52-4") is None  # ethanol, biphenyl


def test_a_pair_that_no_source_has_is_warned_of_and_a_given_one_stands(caplog):
    with caplog.at_level(logging.WARNING):
        model = load("e-ppr78", "methane", "CO2", "N2", "ethanol", eos="pr", parameters={"k12": 0.1})
    assert "methane + ethanol" in caplog.text and "no source has" in model.details[0]["source"]
    assert (model.values["k12"], model.values["k12_T"]) == (0.1, 0) and model.values["k13_T"] != 0


@pytest.mark.parametrize(
    ("sources", "words", "message"),
    [
        ("chemsep", {"eos": "srk"}, "no parameters for Soave"),
        ("e-ppr78", NRTL, "no parameters for"),
        ("e-ppr78", {"eos": "pr"}, "no parameters for ethanol \\+ water"),
        ("e-ppr78:400-300", {"eos": "pr"}, "does not give a temperature"),
        ("chemsepp", NRTL, "there is no file"),
        ([3], NRTL, "should name files"),
        ("handbooks", NRTL, "not fitted to the handbooks"),
        ("handbooks", {"eos": "pr", "alpha": "soave"}, "no parameter to fit"),
    ],
)
def test_a_request_that_cannot_be_met_is_refused_at_its_line(tmp_path, sources, words, message):
    path = tmp_path / "model.yaml"
    path.write_text(yaml.safe_dump(words) + f"components: [ethanol, water]\nparameters_from: {sources}\n")
    with pytest.raises(InputError, match=message) as error:
        tieline.load_model(path)
    assert error.value.line == len(words) + 2


def test_a_written_model_needs_none_of_its_sources(tmp_path):
    source = saved(tmp_path / "sets.json", FEOS)
    content = {"eos": "pc-saft", "components": ["EtOH", "n-hexane"], "parameters_from": "sets.json"}
    model = tieline.load_model(saved(tmp_path / "model.yaml", content))
    assert [model.values[name] for name in ("kappa_hb[1]", "sigma_A[2]", "k12")] == [0.03, 3.8, 0.03]
    source.unlink()
    again = tieline.load_model(model.to_dict())
    assert again.values == model.values and "sets.json" in again.details[1]["source"]


def test_a_components_own_values_stand_and_its_own_set_gets_no_sites(tmp_path):
    source = saved(tmp_path / "sets.json", FEOS)
    own = {"name": "ethanol", "m": 3.0, "sigma_A": 3.0, "eps_K": 250.0}
    model = load(source, own, {"name": "hexane", "m": 3.1}, eos="pc-saft")
    assert model.details[0]["sites"] == "none" and model.values["m[2]"] == 3.1
    assert "but for m" in model.details[1]["source"]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"association_sites": [SITES | {"nb": 3}]}, "none of 1A"),
        ({"lr": 12.0}, "has lr"),
        ({"sigma": None}, "lacks sigma"),
        ({"sigma": "wide"}, "finite number"),
    ],
)
def test_a_feos_record_that_tieline_cannot_hold_is_refused(tmp_path, change, message):
    with pytest.raises(InputError, match=message):
        load(saved(tmp_path / "sets.json", [FEOS[0] | change]), "ethanol", eos="pc-saft")


def test_a_published_feos_file_gives_the_bubble_point_that_feos_gets_from_it(literature):
    feos, si = pytest.importorskip("feos"), pytest.importorskip("si_units")
    files = [str(literature / "parameters" / f"feos_gross2002{end}.json") for end in ("", "_binary")]
    names = ["methanol", "1-octanol"]
    theirs = feos.EquationOfState.pcsaft(feos.Parameters.from_json(names, *files))
    P = feos.PhaseEquilibrium.bubble_point(theirs, 380 * si.KELVIN, np.array([0.4, 0.6])).liquid.pressure()
    assert (
        pytest.approx(P / si.PASCAL, rel=1e-7)
        == load(files, *names, eos="pc-saft").bubble_pressure(380, 0.4).P
    )


def test_clapeyrons_cpa_files_give_the_properties_of_water_and_refuse_a_bond_of_its_own(literature):
    files = [literature / "parameters" / f"clapeyron_sCPA_{kind}.csv" for kind in ("like", "assoc")]
    found = load(files, "water", eos="cpa").saturation(373.15)
    assert pytest.approx(101418, rel=0.015) == found.P and found.rho_liq == pytest.approx(53196, rel=0.015)
    with pytest.raises(InputError, match="line 5: the bond between water and CO2"):
        load(files, "water", "CO2", eos="cpa")
    with pytest.raises(InputError, match="no row of association"):
        load(files[0], "water", eos="cpa")


def test_clapeyrons_nrtl_rows_have_a_direction(tmp_path):
    rows = ["species1,species2,a,b,c", "water,ethanol~|~etoh,3.0,-500,0.3", "ethanol,water,-0.8,250,0.3"]
    values = load(
        clapeyron(tmp_path / "a.csv", "NRTL Unlike Parameters", *rows), "ethanol", "water", **NRTL
    ).values
    assert [values[name] / R for name in ("g12", "g12_T", "g21", "g21_T")] == pytest.approx(
        [250, -0.8, -500, 3]
    )
    with pytest.raises(InputError, match="other direction"):
        load(clapeyron(tmp_path / "b.csv", "NRTL Unlike Parameters", *rows[:2]), "ethanol", "water", **NRTL)


@pytest.mark.parametrize(
    ("title", "row", "message"),
    [
        ("softSAFT Like Parameters", "hexane,3,3.8,237,", "for softSAFT"),
        ("PCSAFT Like Parameters", "hexane,3,3.8,237,1.2", "has shape"),
        ("PCSAFT Like Parameters", "hexane,3,x,237,", "not a number"),
    ],
)
def test_a_clapeyron_row_of_another_model_is_refused(tmp_path, title, row, message):
    path = clapeyron(tmp_path / "like.csv", title, "species,segment,sigma,epsilon,shape", row)
    with pytest.raises(InputError, match=f"line 4: .*{message}"):
        load(path, "hexane", eos="pc-saft")


@pytest.mark.parametrize(
    ("words", "name"),
    [
        ({"eos": "pc-saft"}, "toluene"),
        ({"eos": "cpa"}, "methanol"),
        ({"eos": "pr"}, "water"),
        ({"eos": "pc-saft"}, "R365mfc"),
    ],
)
def test_parameters_fitted_to_the_handbooks_follow_the_reference_equation_and_say_what_they_are(words, name):
    model, T = load("handbooks", name, **words), np.array([300.0, 370.0, 440.0])
    found = model.saturation(T)
    np.testing.assert_allclose(found.P, PropsSI("P", "T", T, "Q", 0, name), rtol=0.02)
    if words["eos"] != "pr":
        np.testing.assert_allclose(found.rho_liq, PropsSI("Dmolar", "T", T, "Q", 0, name), rtol=0.02)
    assert "correlations, not to measurements" in model.details[0]["source"]


def test_the_handbooks_give_gross_and_sadowskis_parameters_of_hexane():
    values = load("handbooks", "hexane", eos="pc-saft").values
    assert [values[f"{key}[1]"] for key in ("m", "sigma_A", "eps_K")] == pytest.approx(
        [3.0576, 3.7983, 236.77], rel=0.01
    )


def test_a_pure_fit_brings_its_alpha_function_and_constants_to_a_binary(tmp_path):
    fitted = {"name": "R134a", "Tc_K": 374.0, "Pc_MPa": 4.0, "c1": 0.85, "c2": 0.01, "c3": -0.05}
    saved(tmp_path / "pure" / "model.yaml", {"eos": "pr", "alpha": "mathias-copeman", "components": [fitted]})
    own = {"name": "811-97-2", "parameters_from": tmp_path / "pure"}
    for model in (load(tmp_path / "pure", "decane", "R134a", eos="pr"), load([], "decane", own, eos="pr")):
        assert [model.values[name] for name in ("Tc_K[2]", "c3[2]", "c3[1]")] == [374.0, -0.05, 0]
    with pytest.raises(InputError, match="for eos: pr, but this model has srk"):
        load(tmp_path / "pure", "decane", "R134a", eos="srk")
    with pytest.raises(InputError, match="gives nothing here"):
        load(tmp_path / "pure", "decane", "R32", eos="pr")


def test_the_pair_of_a_binary_fit_keeps_its_direction_in_a_ternary(tmp_path):
    parameters = {"g12": 5000.0, "g21": -200.0, "g21_T": 1.0, "alpha12": 0.25}
    path = saved(tmp_path / "fit.yaml", NRTL | {"components": ["water", "ethanol"], "parameters": parameters})
    values = load([path, "chemsep"], "ethanol", "methanol", "water").values
    assert [values[name] for name in ("g31", "g13", "g13_T", "alpha13")] == [5000, -200, 1, 0.25]
    assert values["g12"] != 0
    with pytest.raises(InputError, match="its pair is for"):
        load(path, "ethanol", "water", eos="gamma-phi", activity="wilson")


def test_a_fit_does_not_overwrite_a_source(tmp_path, capsys):
    source = saved(tmp_path / "out" / "model.yaml", {"eos": "pr", "components": ["CO2"]})
    before, data = source.read_text(), tmp_path / "data.csv"
    data.write_text("T_K,P_MPa,x1\n310,2,0.2\n310,4,0.4\n310,6,0.7\n")
    folder = str(source.parent)
    assert (
        main(["fit", str(data), "--components", "CO2", "decane", "--parameters-from", folder, "-o", folder])
        != 0
    )
    assert "would be overwritten" in capsys.readouterr().err and source.read_text() == before


def test_chemseps_correlations_give_the_boiling_point_and_density_of_dimethyl_carbonate():
    found = chemsep.correlation("616-38-6")
    assert found.saturation(363.4)["P_MPa"] == pytest.approx(0.101325, rel=0.01)
    assert found.saturation(298.15)["rho_liq_mol_m3"] * 0.090078 == pytest.approx(1063, rel=0.01)


def test_a_fit_that_follows_its_correlation_poorly_is_warned_of(caplog):
    with caplog.at_level(logging.WARNING):
        load("handbooks", "sulfur trioxide", eos="cpa")
    assert "follows the handbooks only to" in caplog.text


def test_saft_needs_no_critical_constant_to_be_fitted():
    model = load("handbooks", "75-27-4", eos="pc-saft")
    assert (
        pytest.approx(vapour_pressure({"name": "75-27-4"}, np.array([330.0]))[0], rel=0.02)
        == model.saturation(330).P
    )
    assert "Tc_K" not in model.to_dict()["components"][0]
