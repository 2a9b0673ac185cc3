"""What an error found in a standard has done to the certificates that leaned on it (ISO/IEC 17025, 6.4.9)."""

import datetime as dt
import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import msgspec
from django.core.exceptions import ValidationError
from django.utils.translation import gettext, gettext_lazy

from calibration.models import Certificate, StandardUsed
from calibration.models.biases import biases
from calibration.services.bench import Bench
from calibration.services.inputs import comparison_of
from calibration.services.traceability import dependants
from complaints.content import Affected
from complaints.models import HANDLERS, Complaint, Impact, Nonconformity
from complaints.services.investigation import latest_investigation
from instruments.models import METERS, REFERENCES, Calibration, Check
from instruments.services.drift import History, history_of
from laboratory.models import today
from metrology.comparison.evaluation import evaluate
from metrology.comparison.impact import drifted, estimated, moves, passed_on
from metrology.comparison.inputs import Bias, Comparison
from metrology.comparison.observations import readout_of
from metrology.control import Control
from metrology.messages import InputError, Message
from metrology.messages import message as _
from metrology.rounding import round_significant
from records.access import Actor
from records.changes import change
from records.errors import refuse
from records.models import Record
from records.services.editing import Values, save_record
from records.services.steps import Step
from records.services.work import Progress, WorkKind

ANALYSE = WorkKind("complaints.analyse_impact")
_AT_A_TIME = 100


def bias_of(impact: Impact, code: str, share: float) -> Bias:
    """Under the code by which a certificate or a job knows the standard."""
    own = {"code": code, "reason": impact.nonconformity.number, "celsius": "", "error": "", "relative": ""}
    rows = [own | row for row in impact.errors_found] or [own | {"relative": impact.relative}]
    return estimated(biases(rows)[0], share, float(impact.error_U) if impact.error_U else None)


def _refuse_degrees_of_a_signal(inputs: Comparison, found: Sequence[Bias]) -> None:
    """A readout's error in degrees moves the references' temperatures. It says nothing of the item's signal."""
    own = None if inputs.item.sensor.is_displayed else readout_of(inputs, is_item=True)
    reads_references = own is inputs.readout and any(not one.sensor.is_displayed for one in inputs.references)
    if own and not reads_references and any(bias.kelvin and bias.code == own.code for bias in found):
        raise InputError(_("%(code)s read the item's signal, so its error is needed as a relative one.", code=own.code))


class _Analysis:
    """Goes through the certificates in the order of their issue, so a working standard's comes before its users'."""

    def __init__(self, impact: Impact) -> None:
        self.impact, self.origin = impact, impact.nonconformity.number
        self.found: dict[int, Affected] = {}

    def _share(self, day: dt.date) -> float:
        impact = self.impact
        return drifted(day, impact.since, impact.until) if impact.course == Impact.Course.DRIFT else 1.0

    def _with_corrected_record(self, certificate: Certificate) -> Comparison:
        bench = Bench(certificate.job)
        if missing := [one.code for one, calibration in bench.calibrations.items() if calibration is None]:
            raise InputError(_("%(code)s no longer has a calibration for that day.", code=missing[0]))
        for one in filter(None, [bench.calibration_of(self.impact.instrument)]):
            values = {"code": one.instrument.code, "day": one.calibrated_on}
            if one.state == Calibration.State.REJECTED:
                raise InputError(_("The calibration of %(code)s of %(day)s was rejected.", **values))
            if one.due_on < certificate.job.last_day:
                raise InputError(_("%(code)s no longer has a calibration for that day.", **values))
        # The item and the terms stay as they were issued, whatever has become of their records.
        old, new = certificate.content.inputs, comparison_of(bench)
        standards = ("references", "readout", "item_readout", "resistor", "points", "positions")
        return replace(old, **{name: getattr(new, name) for name in standards})

    def add(self, certificate: Certificate, is_direct: bool, uses: Sequence[tuple[int, int | None]]) -> None:
        """`uses` are its standards' instruments and source certificates, in the printed order."""
        content, impact = certificate.content, self.impact
        share, through, added = self._share(content.performed_on) if is_direct else None, [], []
        problems: list[Message] = []
        own_codes = [
            one.code for one, use in zip(content.standards, uses, strict=True) if use[0] == impact.instrument_id
        ]
        for standard, (instrument, source) in zip(content.standards, uses, strict=True):
            if share is not None and instrument == impact.instrument_id and impact.course != Impact.Course.RECORD:
                added.append(bias_of(impact, standard.code, share))
            elif source in self.found:
                through.append(source)
                added.append(passed_on(standard.code, list(self.found[source].moves), self.origin))
                problems += self.found[source].problems
        moved = []
        try:
            is_from_record = is_direct and impact.course == Impact.Course.RECORD
            inputs = self._with_corrected_record(certificate) if is_from_record else content.inputs
            # A replacement may already carry an earlier estimate of this very error.
            again = {(bias.code, bias.origin) for bias in added}
            again |= {(code, origin) for code in own_codes for origin in impact.displaced}
            kept = [bias for bias in inputs.biases if (bias.code, bias.origin) not in again]
            _refuse_degrees_of_a_signal(inputs, added)
            moved = moves(content.result, evaluate(replace(inputs, biases=(*kept, *added), fits=(), classes={})))
        except InputError as error:
            problems += error.messages
        self.found[certificate.pk] = Affected(
            certificate.pk,
            certificate.number,
            certificate.item_code,
            certificate.customer_id,
            content.performed_on,
            share,
            tuple(through),
            tuple(moved),
            content.inputs.item.sensor.is_displayed,
            tuple(problems),
        )


def affected_by(impact: Impact, progress: Progress = lambda percent: None) -> list[Affected]:
    """Only those that still stand. One that has ended may yet have passed the error on."""
    leaning = dependants(impact.instrument, impact.since, impact.until)
    valid = {one.certificate.pk for one in leaning if one.certificate.state == Certificate.State.VALID}
    direct = {one.certificate.pk for one in leaning if not one.through}
    ids = sorted(valid | {one.certificate.pk for one in leaning if not one.certificate.customer_id})
    analysis = _Analysis(impact)
    for start in range(0, len(ids), _AT_A_TIME):
        own, uses = ids[start : start + _AT_A_TIME], defaultdict(list)
        rows = StandardUsed.objects.filter(certificate__in=own)
        for pk, instrument, source in rows.values_list("certificate", "calibration__instrument", "source"):
            uses[pk].append((instrument, source))
        for certificate in Certificate.objects.filter(pk__in=own).order_by("pk"):
            analysis.add(certificate, certificate.pk in direct, uses[certificate.pk])
        progress(95 * (start + len(own)) // len(ids))
    return [one for pk, one in analysis.found.items() if pk in valid]


def analyse(impact: Impact, user: Actor | None, progress: Progress) -> None:
    if impact.is_ready:
        return
    found = msgspec.json.decode(msgspec.json.encode(affected_by(impact, progress)))
    with change(user):
        impact.refresh_from_db()
        if not impact.is_ready:
            impact.affected_data = found
            impact.save()


def _usual_U(impact: Impact) -> str:
    """An error is known no better than the standard is calibrated."""
    last = impact.instrument.calibrations.filter(is_void=False, calibrated_on__lte=impact.until).first()
    if not last:
        return ""
    if last.instrument.kind in METERS:
        rows = [row for row in last.readout_ranges if float(row["upper"]) > 0]
        own = [row for row in rows if (row["unit"] == "celsius") != bool(impact.relative)]
        sizes = [
            2 * (float(row["U"]) + float(row["U_relative"] or 0) * float(row["upper"])) / float(row["k"]) for row in own
        ]
        sizes = [size / float(row["upper"]) if impact.relative else size for size, row in zip(sizes, own, strict=True)]
    elif last.instrument.kind in REFERENCES:
        sizes = [2 * row.U / row.k for row in last.uncertainty_rows()]
    elif stated := last.uncertainty_relative or last.uncertainty_celsius:
        sizes = [2 * float(stated) / float(last.k)]
    else:
        sizes = [2 * float(row["uniformity"]) / math.sqrt(3) for row in last.medium_ranges]
    return f"{round_significant(max(sizes), 2):f}" if any(sizes) else ""


def _complete(impact: Impact) -> None:
    if impact.course != Impact.Course.RECORD and not impact.error_U:
        impact.error_U = _usual_U(impact)
        if not impact.error_U:
            raise ValidationError({"error_U": gettext("The standard's calibration gives no U for this. Enter one.")})
    if (other := impact.of_other_cases().last()) and not impact.earlier_correction:
        before = impact.revisions().exclude(earlier_correction="").last()
        if not before:
            text = gettext(
                "%(number)s has a correction for this standard over some of these days. "
                "Say whether this one replaces it or adds to it."
            )
            raise ValidationError({"earlier_correction": text % {"number": other.nonconformity}})
        impact.earlier_correction = before.earlier_correction
    impact.save()


def save_impact(user: Actor, record: Impact, values: Values, *, version: int | None = None, reason: str = "") -> Impact:
    with change(user):
        impact = save_record(user, record, values, version=version, reason=reason)
        refuse(impact.closure())
        _complete(impact)
        ANALYSE.enqueue(user, impact)
        return impact


def _has_stalled(impact: Impact) -> bool:
    work = ANALYSE.latest(impact)
    return not impact.is_ready and not (work and work.is_pending)


again = Step[Impact](
    name="calculate",
    label=gettext_lazy("Calculate"),
    done=gettext_lazy("It is being calculated."),
    roles=HANDLERS,
    offered=_has_stalled,
    effect=ANALYSE.enqueue,
    is_main=True,
)


def _last_good(history: History, before: dt.date) -> dt.date | None:
    checks = (check.done_on for check in history.checks if check.outcome is not Control.ACTION)
    return max(
        (day for day in (*checks, *(one.calibrated_on for one in history.calibrations)) if day < before), default=None
    )


def _seen(source: Record | None, history: History) -> dict[Any, float]:
    """How much higher a thermometer reads than it did, by temperature."""
    if history.instrument.kind not in REFERENCES:
        return {}
    if isinstance(source, Check) and (factor := history.per_unit(source.routine)):
        return {"": float(source.deviation) * factor}
    return next((change.sizes for change in history.changes if change.later.record == source), {})


def _by_the_investigation(case: Nonconformity, source: Record | None) -> dict[str, object] | None:
    found = latest_investigation(source) if isinstance(source, Complaint) else None
    for cause in found.content.causes if found and case.instrument else ():
        if (one := cause.estimate) and any(proposal.instrument == case.instrument_id for proposal in cause.proposals):
            errors = [{"celsius": f"{t:f}", "error": f"{error:f}"} for t, error in one.errors]
            period = {"instrument": case.instrument, "since": one.since, "until": one.until, "course": one.course}
            return period | {"errors_found": errors, "relative": f"{one.relative:f}" if one.relative else ""}
    return None


def first_guess(case: Nonconformity) -> dict[str, object]:
    """The period and the error, as far as the failed check or calibration, or the complaint's evidence, gives them."""
    source, instrument = case.source_for(None), case.instrument
    if not instrument:
        return {"until": today()}
    if estimate := _by_the_investigation(case, source):
        return estimate
    history = history_of(instrument, today())
    if seen := _seen(source, history):
        until = source.done_on if isinstance(source, Check) else source.calibrated_on
        errors = [{"celsius": str(t), "error": f"{round_significant(size, 3):f}"} for t, size in seen.items()]
        return {"instrument": instrument, "since": _last_good(history, until), "until": until, "errors_found": errors}
    if isinstance(source, Check):
        return {"instrument": instrument, "since": _last_good(history, source.done_on), "until": source.done_on}
    since = history.calibrations[-1].calibrated_on if history.calibrations else None
    return {"instrument": instrument, "since": since, "until": today()}
