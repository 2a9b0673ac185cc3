"""Monte Carlo checks of budgets, in the background."""

from decimal import Decimal

import msgspec
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from calibration.models import Job, MonteCarloCheck
from calibration.services.bench import Bench
from calibration.services.calculation import standing
from metrology.budget import Measurement
from metrology.comparison.inputs import Comparison
from metrology.comparison.results import PointResult
from metrology.messages import InputError
from metrology.monte_carlo import USUAL_TRIALS, check_trials, simulate
from records.access import Actor, require
from records.changes import change
from records.errors import Obstacle, Refused
from records.localisation import figure, validating
from records.services.work import Progress, WorkKind
from records.trail import checksum

SIMULATE = WorkKind("calibration.monte_carlo")


def measurement_of(inputs: Comparison, point: PointResult) -> Measurement:
    """Of the figure that the certificate gives: the deviation, or the correction."""
    sign, contributions = -1 if inputs.item.sensor.is_displayed else 1, point.budget.contributions
    sensitivities = tuple(sign * contribution.sensitivity for contribution in contributions)
    return Measurement(
        tuple(c.quantity for c in contributions), sensitivities, sign * point.error, coverage=inputs.coverage
    )


def measurement_checksum(measurement: Measurement) -> str:
    return checksum(msgspec.to_builtins(measurement))


def start_check(
    user: Actor, title: str, measurement: Measurement, trials: int = USUAL_TRIALS, seed: int = 1, job: Job | None = None
) -> MonteCarloCheck:
    require(user, MonteCarloCheck.writers)
    with validating():
        check_trials(trials, seed)
        measurement.budget()
    with change(user):
        check = MonteCarloCheck(title=title[:300], job=job, trials=trials, seed=seed)
        check.measurement_data, check.measurement_checksum = (
            msgspec.to_builtins(measurement),
            measurement_checksum(measurement),
        )
        check.clean_fields()
        check.save()
        SIMULATE.enqueue(user, check)
        return check


def check_point(
    user: Actor, job: Job, nominal: str, trials: int = USUAL_TRIALS, seed: int = 1, channel: str = ""
) -> MonteCarloCheck:
    """Without a `channel`, of the first."""
    now = standing(Bench(job))
    if not (now.inputs and now.result):
        raise Refused(Obstacle(_("The job has no result yet."), job.get_absolute_url()))
    if not (own := [point for point in now.result.points if channel in ("", point.channel)]):
        raise ValidationError({"channel": _("The job has no channel “%(name)s”.") % {"name": channel}})
    point = next((point for point in own if point.nominal == Decimal(nominal)), None)
    if point is None:
        listed = "; ".join(figure(point.nominal) for point in own if point.channel == own[0].channel)
        text = _("%(nominal)s °C is not one of the job's points (%(points)s).")
        raise ValidationError(
            {"nominal": own[0].measurand.worded(text) % {"nominal": figure(nominal), "points": listed}}
        )
    title = " · ".join(filter(None, [job.number, point.channel, f"{figure(point.nominal)} {point.measurand.symbol}"]))
    return start_check(user, title, measurement_of(now.inputs, point), trials, seed, job)


def run_check(check: MonteCarloCheck, user: Actor | None, progress: Progress) -> None:
    """Seeded, so a second run writes what the first did."""
    try:
        check.result_data = msgspec.to_builtins(simulate(check.measurement, check.trials, check.seed, progress))
    except InputError as error:
        check.problems_data = msgspec.to_builtins(error.messages)
    with change(user):
        check.save()
