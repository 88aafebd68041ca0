import numpy as np
import pandas as pd
import pytest
from commands import write
from ternaries import ALPHAS, ONE_PAIR, PAIRS, TWO_PAIRS, T, lowest_height, nrtl, table_of, tie_lines

import tieline
from tieline.campaigns import job, summary
from tieline.campaigns.plan import CampaignPlan
from tieline.fitting.problem import Problem, System
from tieline.fitting.settings import Settings
from tieline.measurements.equilibria.tie_lines import isotherms, miscible_pairs
from tieline.tasks.data import load_data

ENERGIES = [f"g{pair}" for pair in PAIRS]


def test_tie_lines_give_back_their_energies_from_an_ideal_start():
    true = nrtl(ONE_PAIR)
    result = tieline.fit(nrtl(), table_of(tie_lines(true)), kind="model", starts=2)
    assert [result.model.values[name] for name in ENERGIES] == pytest.approx(
        [true.values[name] for name in ENERGIES], abs=0.1
    )
    assert result.flags.empty


@pytest.mark.parametrize(
    ("taus", "share", "pairs"),
    [(ONE_PAIR, 0.85, [(0, 1), (1, 2)]), (ONE_PAIR, 0.3, [(0, 1)]), (TWO_PAIRS, 1, [(0, 1)])],
)
def test_tie_lines_show_only_truly_miscible_pairs_whichever_liquid_is_first(taus, share, pairs):
    lines = tie_lines(nrtl(taus), share=share)
    lines[::2] = lines[::2, ::-1].copy()
    assert miscible_pairs(isotherms(table_of(lines), 3)[0]) == pairs


def test_a_pair_stated_to_mix_does_so_where_the_best_fit_would_split_it():
    model = nrtl(TWO_PAIRS)
    table, free = table_of(tie_lines(model, share=0.3)), {"free": ["g23", "g32"], "starts": 1}
    assert any("splits solute + diluent" in text for text in tieline.fit(model, table, **free).warnings)
    result = tieline.fit(model, table, **free, miscible=[("diluent", "solute")])
    x2 = np.linspace(0.01, 0.99, 50)
    assert lowest_height(result.model, np.column_stack([0 * x2 + 1e-12, x2, 1 - x2])).min() > 0
    assert (1, 2) not in result.model.ternary_diagram(T).partly_miscible
    with pytest.raises(tieline.InputError, match="solvnt"):
        tieline.fit(model, table, miscible=[("solvnt", "solute")])


@pytest.mark.parametrize("rough", [False, True])
def test_the_slopes_are_exact_where_every_demand_acts(rough):
    model = nrtl((20.0, 1.6, 1.0, -0.5, 4.4, 2.1))  # g12 is beyond its reach, and splits a miscible pair
    table = load_data(table_of(tie_lines(nrtl(ONE_PAIR), 4)), model, None, None).table
    problem = Problem([System(model, table)], Settings(free=ENERGIES))
    problem = problem.roughened() if rough else problem
    at = problem(np.zeros(6))
    assert all(at.plain[problem.quantities == name].any() for name in ("miscible", "reach"))
    differences = [(problem(step).plain - problem(-step).plain) / 2e-5 for step in 1e-5 * np.eye(6)]
    assert at.plain_jacobian == pytest.approx(np.array(differences), abs=1e-6)


@pytest.mark.parametrize("words", [{"eos": "pr"}, {"eos": "gamma-phi", "activity": "wilson"}])
def test_bubble_points_of_four_components_give_back_their_parameters(words):
    values = {"k12": 0.04, "k34": 0.02} if words["eos"] == "pr" else {"g12": 900, "g43": 600}
    start = tieline.load_model(words | {"components": ["acetone", "hexane", "benzene", "heptane"]})
    at = start.with_values(values).bubble_pressure(330, np.random.default_rng(1).dirichlet([2] * 4, 6))
    fractions = {f"{z}{i + 1}": getattr(at, z)[:, i] for z in "xy" for i in range(3)}
    result = tieline.fit(start, {"T_K": at.T, "P_MPa": at.P / 1e6, **fractions}, list(values), starts=1)
    assert {name: result.model.values[name] for name in values} == pytest.approx(values, rel=1e-6)


def test_an_equation_of_state_that_does_not_split_at_first_is_drawn_to_the_tie_lines():
    start = tieline.load_model({"eos": "pr", "components": ["acetone", "benzene", "heptane"]})
    at = start.with_values({"k13": 0.14, "k23": 0.03}).flash(
        T, 101325, [[0.6, x, 0.4 - x] for x in (0.01, 0.04, 0.07)]
    )
    assert (at.phases == "liquid-liquid").all()
    result = tieline.fit(start, table_of(at.compositions[:, :2]), ["k13", "k23"])
    assert [one.value for one in result.parameters.values()] == pytest.approx([0.14, 0.03], abs=1e-6)


def test_a_campaign_names_crossed_tie_lines_and_compares_a_plait_point(tmp_path):
    true = nrtl(ONE_PAIR)
    lines, (plait,) = tie_lines(true), true.ternary_diagram(T).plait_points
    crossed = lines.copy()
    crossed[[1, 2], 1] = lines[[2, 1], 1]
    tables = [table_of([*lines, [plait, plait]]).assign(system="a"), table_of(crossed).assign(system="b")]
    write(
        tmp_path / "lle.csv",
        pd.concat(tables).assign(name1="p q", name2="r s", name3="t u").to_csv(index=False),
    )
    fixed = ALPHAS | {name: true.values[name] for name in ENERGIES[1:]}
    candidate = {"model": "nrtl+absent:g12", "fixed": fixed, "data_checks": True, "starts": 1}
    campaign = {
        "title": "Two",
        "citation": "A model.",
        "kind": "model",
        "data": {"file": "lle.csv"},
        "jobs": 1,
    }
    plan = CampaignPlan(
        write(tmp_path / "two.yaml", campaign | {"models": {"m": candidate}}), tmp_path / "out"
    )
    job.run(plan, "m", 0)
    summary.summarise(plan)
    fits, points = (pd.read_csv(tmp_path / f"out/{name}.csv") for name in ("fits", "points"))
    assert fits["rms x"][0] < 1e-6 < fits["rms x"][1] and (points.status == "ok").all()
    flags = points["flags"].fillna("")
    assert np.flatnonzero(flags.str.contains("plait")).tolist() == [7]
    assert np.flatnonzero(flags.str.contains("crosses")).tolist() == [9, 10]


@pytest.mark.parametrize("factor", [1, 1.001, 0.99])
def test_measured_tie_lines_whose_closest_fit_is_unstable_end_stable(literature, factor):
    """The search stops where a tie line reaches its spinodal, at a place that depends on the start."""
    table = (
        pd.read_csv(literature / "lle/ternary.csv").query("system == 't30'").filter(regex="^(x|T_K|P_MPa)")
    )
    start, table = nrtl(factor * np.array([1.3, 0.33, -0.5, -2.8, 5.9, 6.1])), table.assign(T_K=T)
    assert (tieline.fit(start, table, starts=1, stability=False).points.status != "ok").any()
    result = tieline.fit(start, table, starts=1)
    liquids = result.points.filter(regex="alpha_calc").to_numpy()
    assert (result.points.status == "ok").all() and lowest_height(result.model, liquids).min() > -1e-7


def test_tie_lines_that_cross_do_not_end_in_a_narrow_region_of_three_liquids(literature):
    table = (
        pd.read_csv(literature / "lle/ternary.csv").query("system == 't480'").filter(regex="^(x|T_K|P_MPa)")
    )
    names, alphas = ["ethanol", "linalool acetate", "water"], {"alpha12": 0.2, "alpha13": 0.2, "alpha23": 0.2}
    result = tieline.fit("nrtl+absent", table, components=names, fixed=alphas)
    assert (result.points.status == "ok").all()
