import http.server
import shutil
import threading
from pathlib import Path

import pandas as pd
import pytest
from commands import snakemake, write
from systems import ONE_FIT, ROOT
from thermoml_files import ISOTHERM, report

from tieline.studies import claims, queries

SMALL = """\
title: A small study
data:
  vle: {file: vle.csv, kind: measured, citation: Zehioua et al.}
  more: {literature: nowhere.csv, kind: measured, citation: Others.}
{ONE_FIT}
  two: {model: one, data: vle, free: [k12, l12], phase_check: false}
  other: {model: pr, data: vle, free: [l12], phase_check: false}
  wider: {model: one, data: more, free: [k12]}
tables:
  values: {caption: Values., query: "SELECT parameter, value FROM two.estimates"}
claims:
  - {claim: k12 is small, published: [-1, 1], computed: SELECT value FROM one.estimates, expect: reproduced}
  - {claim: And on more, published: [-1, 1], computed: SELECT value FROM wider.estimates, expect: reproduced}
""".replace("{ONE_FIT}\n", ONE_FIT)


@pytest.fixture(autouse=True)
def no_literature(monkeypatch):
    monkeypatch.delenv("TIELINE_LITERATURE", raising=False)


def small(folder, text=SMALL):
    folder.mkdir(parents=True, exist_ok=True)
    shutil.copy(ROOT / "data/raw/r134a_dmf/table5.csv", folder / "vle.csv")
    return write(folder / "my study.yaml", text)


def test_a_study_runs_and_says_what_it_lacks(tieline_command, tmp_path):
    assert tieline_command("fit", small(tmp_path), "-o", "out").code == 0
    ledger = pd.read_csv("out/claims.csv")
    assert list(ledger.columns) == [
        "study",
        "claim",
        "published",
        "computed",
        "tolerance",
        "verdict",
        "note",
        "cause",
    ]
    assert ledger.verdict.tolist() == ["reproduced", "no-data"] and not claims.movements(
        claims.read(Path("out"))
    )
    assert "TIELINE_LITERATURE" in Path("out/report.html").read_text()
    assert {path.suffix for path in Path("out/tables").iterdir()} == {".csv", ".md", ".tex"}


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("free: [l12]", "fre: [l12]", ["line 14", '"free"']),
        ("free: [l12]", "free: [l21]", ["line 14", '"l12"']),
        ("model: one, data: vle", "model: on, data: vle", ["line 13", '"one"']),
        ("one: {model: pr", "one: {model: two", ["need each other"]),
        ("omega: 0.32}", "omga: 0.32}", ["line 10", '"omega"']),
        ("FROM two.estimates", "FROM tow.estimates", ["line 17", '"two"']),
        ("SELECT parameter,", "SELEC parameter,", ["line 17", "SELECT"]),
        ("file: vle.csv", "file: vl.csv", ["line 3", "no file"]),
        ("title:", "findings: [{text: Small., see: valeus}]\ntitle:", ["line 1", "valeus", '"values"']),
        ("title:", "cover: values\ntitle:", ["line 1", "figures"]),
        ("k12 is small,", "k12 is small, cause: paper,", ["blames the paper", '"see"']),
        ("k12 is small,", "k12 is small, id: two,", ["line 19", "already used"]),
        ("title:", "format: 7\ntitle:", ["line 1", "Upgrade"]),
        ("  other:", "  ../../other:", ["other"]),
        ("title: A small study", "title: !!python/object/apply:os.getcwd []", ["line 1", "not allowed"]),
    ],
)
def test_a_mistake_is_found_before_anything_runs(tieline_command, tmp_path, old, new, words):
    outcome = tieline_command("fit", small(tmp_path, SMALL.replace(old, new)), "-o", "out")
    assert outcome.code == 2 and not Path("out").exists()
    assert all(word in outcome.err for word in ["my study.yaml", *words]), outcome.err


@pytest.mark.parametrize(
    "query",
    [
        "ATTACH 'out.db' AS other",
        "VACUUM INTO 'out.db'",
        "PRAGMA temp_store = 1",
        "SELECT load_extension('x')",
        "SELECT 1; SELECT 2",
    ],
)
def test_a_query_can_only_read(tieline_command, query):
    with pytest.raises(ValueError, match="query"):
        queries.select(query, lambda *_: Path())
    assert not list(Path().iterdir())


@pytest.fixture
def project(tieline_command, tmp_path):
    """A workflow with no study, in a folder whose name a shell would split."""
    folder = tmp_path / "my projèct's $HOME"
    tieline_command("init", folder)
    shutil.rmtree(folder / "config/studies")
    return folder


def test_changing_one_fit_reruns_it_and_what_depends_on_it_and_nothing_else(project):
    study = small(project / "config/studies")
    snakemake(project)

    def times():
        return {str(path.relative_to(project)): path.stat().st_mtime_ns for path in project.rglob("*.csv")}

    before = times()
    write(study, SMALL.replace("free: [k12, l12]", "free: [k12, l12], loss: huber"))
    snakemake(project)
    changed = {Path(name).parent.name for name, time in times().items() if before[name] != time}
    assert changed == {"two", "export", "tables", "my study", "results"}
    assert "Nothing to be done" in snakemake(project)


def test_a_study_gets_its_data_by_doi_only_on_request(project, monkeypatch, tmp_path):
    requests = []

    class Archive(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            requests.append(self.path)
            self.send_response(200)
            self.end_headers()
            self.wfile.write(report(*ISOTHERM).encode())

        def log_message(self, *_):
            pass

    data = {"vle": {"dois": ["10.1000/test"], "kind": "model", "citation": "A test."}}
    write(project / "config/studies/remote.yaml", {"title": "By DOI", "data": data})
    monkeypatch.setenv("TIELINE_CACHE", str(tmp_path / "cache"))
    with http.server.HTTPServer(("127.0.0.1", 0), Archive) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        monkeypatch.setenv("TIELINE_THERMOML_URL", f"http://127.0.0.1:{server.server_port}")
        snakemake(project)
        assert not requests and not (project / "data/processed/remote/vle.csv").exists()
        snakemake(project, "--config", "fetch=true")
        server.shutdown()
    assert requests == ["/10.1000/test.xml"]
    assert {"T_K", "P_MPa", "x1"} <= set(pd.read_csv(project / "data/processed/remote/vle.csv").columns)
