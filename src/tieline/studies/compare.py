"""The step of a study that compares its fits."""

from tieline.errors import InputError
from tieline.fitting import comparison as comparing
from tieline.fitting.comparison import Candidate
from tieline.report import comparison_files
from tieline.studies import calculate, ingest
from tieline.studies import models as study_models
from tieline.studies.plan import Plan


def _candidate(plan: Plan, label: str, fit: str) -> Candidate:
    """It starts from the fit's result, so that the search is not run again."""
    settings = calculate.settings_of(plan.study.fits[fit])
    free = {name: entry.model_copy(update={"start": None}) for name, entry in settings.free.items()}
    local = settings.model_copy(update={"free": free, "starts": 1, "search": "local"})
    return Candidate(label, study_models.families(plan, fit)[0].models, local)


def comparison(plan: Plan, name: str) -> None:
    spec = plan.study.comparisons[name]
    if not spec.fits:
        raise InputError("there is no fit to compare.")
    first, *others = (plan.study.fits[fit] for fit in spec.fits.values())
    if any((other.data, other.where) != (first.data, first.where) for other in others):
        raise InputError("these fits are not of the same rows.", hint="Give them the same data and where.")
    candidates = [_candidate(plan, label, fit) for label, fit in spec.fits.items()]
    result = comparing.compare(candidates, ingest.load(plan, first.data, first.where), spec.hold_out)
    with calculate.output_folder(plan, name) as folder:
        inputs = [ingest.about(plan, table) for table in first.data]
        comparison_files.write(result, folder, inputs, f"The comparison {name} of the study {plan.name}.")
