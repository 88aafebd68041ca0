"""The equations that `eos:` can name."""

from collections.abc import Callable
from typing import NamedTuple

from tieline.models.base import Equation
from tieline.models.choices import Choices
from tieline.models.cubic import consistent, forms, generalised, geos
from tieline.models.cubic import equation as cubic
from tieline.models.gamma_phi import equation as gamma_phi
from tieline.models.pure import classical, deiters, dense, improved_vdw, song_mason, virial
from tieline.models.pure.base import pure
from tieline.models.saft import cpa, pc_saft, soft_saft, vr_mie


class Family(NamedTuple):
    title: str
    build: Callable[[Choices], Equation]


FAMILIES: dict[str, Family] = {
    "pr": Family("Peng-Robinson", cubic.of_form(forms.PENG_ROBINSON)),
    "tc-pr": Family("tc-PR", consistent.build),
    "srk": Family("Soave-Redlich-Kwong", cubic.of_form(forms.REDLICH_KWONG)),
    "psrk": Family("PSRK", cubic.of_form(forms.REDLICH_KWONG, alpha="mathias-copeman", mixing="psrk")),
    "vdw": Family("van der Waals", cubic.of_form(forms.VAN_DER_WAALS, alpha="constant")),
    "geos": Family("GEOS", cubic.of_form(geos.Geos(), alpha="own")),
    "soft-saft": Family("soft-SAFT", soft_saft.build),
    "pc-saft": Family("PC-SAFT", pc_saft.build),
    "saft-vr-mie": Family("SAFT-VR Mie", vr_mie.build),
    "cpa": Family("CPA", cpa.build),
    "gamma-phi": Family("gamma-phi", gamma_phi.build),
    "als": Family("Adachi-Lu-Sugie", cubic.of_form(generalised.AdachiLuSugie(), alpha="own")),
    "kubic-martin": Family("Kubic-Martin", cubic.of_form(generalised.KubicMartin(), alpha="own")),
    "yu-lu": Family("Yu-Lu", cubic.of_form(generalised.YuLu(), alpha="own")),
    "tcc": Family("Twu-Coon-Cunningham", cubic.of_form(generalised.TwuCoonCunningham(), alpha="own")),
    "improved-vdw": Family("improved van der Waals", pure(improved_vdw.ImprovedVanDerWaals)),
    "berthelot": Family("Berthelot", pure(classical.Berthelot)),
    "dieterici": Family("Dieterici", pure(classical.Dieterici)),
    "deiters": Family("Deiters", pure(deiters.Deiters)),
    "virial": Family("virial", pure(virial.Virial)),
    "song-mason": Family("Song-Mason", song_mason.of_kind(song_mason.SongMason)),
    "ihm-song-mason": Family("Ihm-Song-Mason", song_mason.of_kind(song_mason.IhmSongMason)),
    "lir": Family("LIR", pure(dense.Lir)),
    "dseos": Family("DSEOS", pure(dense.Dseos)),
    "elir": Family("ELIR", pure(dense.Elir)),
}
