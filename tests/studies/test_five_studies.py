"""The five studies: what each must state, and that their claims can fail."""

import json
import re
from collections import Counter

import pytest
from commands import write
from systems import ROOT

from tieline.reading.documents import read_yaml
from tieline.studies import claims, evidence, run
from tieline.studies.plan import Plan

STUDIES = sorted((ROOT / "config/studies").glob("*.yaml"))
MANUAL = (ROOT / "docs/five-studies.md").read_text(encoding="utf-8")


@pytest.fixture(params=STUDIES, ids=lambda path: path.stem)
def plan(request, tmp_path, monkeypatch):
    monkeypatch.delenv("TIELINE_LITERATURE", raising=False)
    return Plan(request.param, tmp_path, tmp_path)


def test_every_claim_is_pinned_and_every_difference_has_its_cause(plan):
    assert plan.study.claims
    for claim in plan.study.all_claims():
        assert claim.expect and (claim.value is not None or not claim.computed), claim.claim
        assert bool(claim.cause) == (claim.expect == "differs"), claim.claim


def test_every_finding_cites_a_table_or_a_claim(plan):
    assert plan.study.summary and plan.study.findings
    for finding in plan.study.all_findings():
        assert set(finding.see) - set(plan.study.figures), finding.text


def test_the_summary_and_the_cover_need_no_measurements_of_others(plan):
    assert plan.study.cover and all(
        evidence.is_here(plan, name) for name in [*plan.study.cover, *plan.study.summary.see]
    )


def test_the_manual_counts_the_claims_as_they_are_pinned(plan):
    counts = Counter(claim.cause or claim.expect for claim in plan.study.all_claims())
    cells = " | ".join(str(counts[key]) for key in ("reproduced", "paper", "inputs", "unknown", "no-data"))
    assert re.search(rf"^\| `{plan.name}` \|.*\| {cells} \|$", MANUAL, re.MULTILINE), cells


def test_the_manual_quotes_only_numbers_of_findings_with_the_same_evidence(plan):
    """`snakemake check` in turn holds the findings to their evidence."""
    (section,) = [part for part in MANUAL.split("\n## ")[1:] if f"`{plan.name}`" in part.split("\n- ")[0]]
    bullets = section.split("\n- ")[1:]
    assert bullets
    for bullet in bullets:
        cited = set(re.findall(r"`(\w+)`", bullet))
        texts = [finding.text for finding in plan.study.all_findings() if cited & set(finding.see)]
        assert texts and not evidence.unsupported(bullet, texts), bullet


def verdicts(study, opening, folder):
    """Those of the reproduced claims that open with these words. Only their steps are run."""
    groups = [group for group in study["claims"] if group.get("claim", "").startswith(opening)]
    content = study | {"claims": groups, "summary": None, "findings": []}
    plan = Plan(write(folder / "study.yaml", json.dumps(content)), folder, folder / "data")
    wanted = {name for names in plan.claim_needs[: len(groups)] for name in names}
    for name in reversed(plan.steps):
        wanted.update(plan.steps[name].needs if name in wanted else ())
    for name, step in plan.steps.items():
        if name in wanted and not (step.section == "data" and plan.outputs(name)[0].exists()):
            run.run_step(plan, name)
    return {
        entry.claim: entry
        for claim, entry in zip(plan.study.all_claims(), claims.evaluate(plan), strict=True)
        if claim.expect == "reproduced"
    }


def r134a_dmf(study):
    return "Table 8: MRDP", study["models"]["psrk_printed"]["parameters"], {"a_40_39": 60}


def co2_cyclohexane(study):
    study["diagrams"]["published"] = {"model": {"PR": "pr_printed", "SRK": "srk_printed"}, "critical": True}
    return "The UCEP of", study["models"]["pr_printed"]["parameters"], {"k12": 0.145}


def soft_saft(study):
    study["predictions"]["printed"]["data"] = ["vdi", "perry"]
    study["predictions"]["printed"]["only"] = ["nitrogen dioxide", "acetic acid"]
    return "{fluid} with Table 1", study["components"]["nitrogen dioxide"], {"eps_K": 250}


def supercritical_vdw(study):
    study["models"]["improved"]["parameters"]["b_prime"] = 1.1458  # as the fit covolume finds it
    study["predictions"]["densities"] |= {"model": {"printed": "improved"}, "only": ["toluene"]}
    return "Figure 4: most", study["models"]["improved"]["parameters"], {"b_prime": 1.12}


def joule_thomson(study):
    for name in ("gases", "own_density"):
        study["predictions"][name]["model"] = {"vdW": "vdw"}
    (rows,) = [group for group in study["claims"] if group.get("id") == "rows_of_table2"]
    del rows["each"][1:]
    return "Table 2: largest gap", study["models"]["vdw"], {"each": {"Tc_K": 152.2}}


@pytest.mark.parametrize("prepare", [r134a_dmf, co2_cyclohexane, soft_saft, supercritical_vdw, joule_thomson])
def test_claims_fail_when_one_constant_is_perturbed(prepare, tmp_path):
    """`prepare` trims the steps to what some claims need, and names those claims and the perturbation."""
    study = json.loads(json.dumps(read_yaml(ROOT / f"config/studies/{prepare.__name__}.yaml").data))
    for table in study["data"].values():
        if "file" in table:
            table["file"] = str((ROOT / "config/studies" / table["file"]).resolve())
    opening, constants, perturbation = prepare(study)
    before = verdicts(study, opening, tmp_path)
    assert before and not claims.movements(before.values())
    constants.update(perturbation)
    failed = [entry for entry in verdicts(study, opening, tmp_path).values() if entry.verdict == "differs"]
    assert failed and all(entry.moved and entry.cause == "unknown" for entry in failed)
