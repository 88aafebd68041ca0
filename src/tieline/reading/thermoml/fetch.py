"""ThermoML files from NIST's archive, by DOI, into a cache. Only `fetch` uses the network."""

import email.utils
import http.client
import os
import re
import time
import urllib.error
import urllib.request
from pathlib import Path
from urllib.parse import quote, unquote

import platformdirs

from tieline.errors import InputError
from tieline.reading import files
from tieline.reading.thermoml import document

BASE_URL = "https://trc.nist.gov/ThermoML"
TIMEOUT_S = 20.0
DEADLINE_S = 120.0
"""For one whole download, which a server could otherwise drip without ever timing out."""
PAUSES_S = (1.0, 3.0)
"""Before the second attempt, and before the third and last."""
LONGEST_PAUSE_S = 60.0
"""That a server may ask for, and be waited for."""

_PREFIX = re.compile(r"(?i)^(?:doi:\s*|https?://(?:dx\.)?doi\.org/)")
_DOI = re.compile(r"10\.[0-9]{4,9}(?:/[A-Za-z0-9(][A-Za-z0-9._;:()<>+-]*)+")


def normalise(doi: str) -> str:
    """The bare DOI, from itself, "doi:..." or its address."""
    bare = unquote(_PREFIX.sub("", doi.strip()))
    if not _DOI.fullmatch(bare) or len(quote(bare, safe="")) > 200:
        raise InputError(f'"{doi}" is not a DOI.', hint="A DOI looks like 10.1016/j.fluid.2006.10.021.")
    return bare


def cache_path(doi: str, cache: Path | None = None) -> Path:
    """Where the file for a DOI is kept, once fetched."""
    root = cache or os.environ.get("TIELINE_CACHE") or platformdirs.user_cache_dir("tieline")
    # DOIs ignore case. With its slashes escaped, one is a single file name.
    return Path(root, "thermoml", quote(normalise(doi).lower(), safe="") + ".xml").absolute()


def cached(doi: str, cache: Path | None = None) -> Path | None:
    """The file for a DOI, if it has been fetched."""
    path = cache_path(doi, cache)
    return path if path.is_file() else None


def _download(url: str) -> bytes:
    deadline = time.monotonic() + DEADLINE_S
    request = urllib.request.Request(url, headers={"User-Agent": "tieline"})
    with urllib.request.urlopen(request, timeout=TIMEOUT_S) as response:
        expected = getattr(response, "length", None)
        files.check_size(expected or 0, url)
        content = bytearray()
        while chunk := response.read1(1 << 16):
            content += chunk
            files.check_size(len(content), url)
            if time.monotonic() > deadline:
                raise TimeoutError("timed out")
    if expected and len(content) < expected:
        raise ConnectionError("the download was cut short")
    return bytes(content)


def _asked_pause(header: str | None) -> float:
    """The seconds that Retry-After asks for, which it gives as a number or as a date."""
    text = (header or "").strip()
    if text.isdecimal():
        return float(text[:12])
    date = email.utils.parsedate_tz(text)
    return max(email.utils.mktime_tz(date) - time.time(), 0) if date else 0.0


def _download_with_retries(url: str, doi: str) -> bytes:
    asked = 0.0
    for pause in (0.0, *PAUSES_S):
        time.sleep(max(pause, asked))
        asked = 0.0
        try:
            return _download(url)
        except urllib.error.HTTPError as error:
            error.close()
            if error.code in (404, 410):
                hint = "Check the DOI. The archive covers only some journals and years."
                raise InputError(f"the archive has no file for {doi}.", url, hint=hint) from None
            reason = f"the server answered {error.code}"
            if (asked := _asked_pause(error.headers.get("Retry-After"))) > LONGEST_PAUSE_S:
                hint = f"It asks for a pause of {asked:.0f} s. Try again then."
                raise InputError(f"{doi} could not be fetched: {reason}.", url, hint=hint) from None
            if error.code < 500 and error.code not in (408, 429):
                break
        except (OSError, http.client.HTTPException) as error:
            reason = str(getattr(error, "reason", error))
    hint = "Check the connection, or download the file in a browser and give its path."
    raise InputError(f"{doi} could not be fetched: {reason}.", url, hint=hint)


def fetch(doi: str, cache: Path | None = None, base_url: str | None = None) -> Path:
    """The ThermoML file for a DOI, downloaded into `cache`/thermoml unless it is there."""
    doi = normalise(doi)
    path = cache_path(doi, cache)
    if path.is_file():
        return path
    base = base_url or os.environ.get("TIELINE_THERMOML_URL") or BASE_URL
    if not re.match(r"https?://[\w\[]", base):
        raise InputError(f'the archive address "{base}" must begin with https:// or http://.')
    url = f"{base.rstrip('/')}/{quote(doi.lower(), safe='/()')}.xml"
    content = _download_with_retries(url, doi)

    stated = _PREFIX.sub("", document.parse(content, url).citation.doi)
    if stated and stated.lower() != doi.lower():
        raise InputError(f"the server sent the file for {stated}, not for {doi}.", url)
    try:
        with files.atomic(path) as temporary:
            temporary.write_bytes(content)
    except OSError as error:
        hint = "Set TIELINE_CACHE to a folder that you can write to."
        raise InputError(f"the cache cannot be written: {error.strerror}.", path.parent, hint=hint) from None
    return path
