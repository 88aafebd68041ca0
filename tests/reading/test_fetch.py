import email.utils
import http.server
import threading
import time
from types import SimpleNamespace

import pytest

from tieline.errors import InputError
from tieline.reading import files
from tieline.reading.thermoml import fetch as module
from tieline.reading.thermoml.fetch import cached, fetch

DOI = "10.1000/a(1)"
REPORT = (
    b"<DataReport><Version><nVersionMajor>2</nVersionMajor><nVersionMinor>0</nVersionMinor></Version>"
    b"<Citation><sDOI>10.1000/a(1)</sDOI></Citation></DataReport>"
)


class Archive(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(self.path)
        reply = self.server.replies.pop(0)
        if reply == "silence":
            time.sleep(0.3)
            return
        body = reply if isinstance(reply, bytes) else REPORT
        self.send_response(reply if isinstance(reply, int) else 200)
        if reply == 429:
            self.send_header("Retry-After", self.server.retry_after)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body[:20] if reply == "cut" else body)

    def log_message(self, *_):
        pass


@pytest.fixture(autouse=True)
def server(tmp_path, monkeypatch):
    """Every test talks to this server on loopback, and none to the real archive."""
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Archive) as server:
        server.asked, server.replies = [], []
        monkeypatch.setenv("TIELINE_THERMOML_URL", f"http://127.0.0.1:{server.server_port}/ThermoML/")
        monkeypatch.setenv("TIELINE_CACHE", str(tmp_path))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setattr(module, "PAUSES_S", (0, 0))
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


def test_a_file_is_fetched_once_after_passing_faults(server, tmp_path):
    server.replies = [503, "cut", REPORT]
    assert cached(DOI) is None
    path = fetch(DOI)
    assert (path.parent, path.read_bytes()) == (tmp_path / "thermoml", REPORT)
    assert fetch(f"doi:{DOI.upper()}") == cached(DOI) == path
    assert server.asked == [f"/ThermoML/{DOI}.xml"] * 3


@pytest.mark.parametrize(
    ("replies", "message"),
    [
        ([404], "no file for"),
        ([403], "answered 403"),
        ([500] * 3, "answered 500"),
        (["cut"] * 3, "cut short"),
        ([b"<html>Sign in</html>"], "not a ThermoML"),
        ([REPORT.replace(b"a(1)", b"b")], "sent the file for 10.1000/b"),
        ([REPORT + b" " * 1000], "larger than"),
    ],
)
def test_a_failed_download_leaves_nothing(server, tmp_path, monkeypatch, replies, message):
    monkeypatch.setattr(files, "MAX_BYTES", 1000)
    server.replies = list(replies)
    with pytest.raises(InputError, match=message):
        fetch(DOI)
    assert len(server.asked) == len(replies)
    assert not list(tmp_path.iterdir())


def test_a_silent_server_times_out(server, monkeypatch):
    monkeypatch.setattr(module, "TIMEOUT_S", 0.05)
    server.replies = ["silence"] * 3
    with pytest.raises(InputError, match="timed out"):
        fetch(DOI)


@pytest.mark.parametrize(
    "doi", ["", "ethanol", "10.1000/../../a", "10.1000/%2e%2e/a", "10.1000/a\\b", "10.1000/a?b"]
)
def test_what_is_not_a_doi_is_never_requested(server, doi):
    with pytest.raises(InputError, match="not a DOI"):
        fetch(doi)
    assert not server.asked


def test_the_doi_is_asked_for_in_lower_case_after_the_pause_that_the_server_wants(server, monkeypatch):
    pauses = []
    monkeypatch.setattr(module, "time", SimpleNamespace(sleep=pauses.append, monotonic=time.monotonic))
    server.replies, server.retry_after = [429, REPORT], "7"
    fetch(DOI.upper())
    assert (server.asked, pauses) == ([f"/ThermoML/{DOI}.xml"] * 2, [0, 7])


def test_a_long_pause_is_left_to_the_user(server):
    server.replies, server.retry_after = [429], email.utils.formatdate(time.time() + 3600, usegmt=True)
    with pytest.raises(InputError, match=r"pause of 3[56]\d\d s"):
        fetch(DOI)
