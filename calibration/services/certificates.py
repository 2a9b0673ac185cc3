"""Freezing a job into a certificate."""

import re
import secrets
from dataclasses import replace

import msgspec
from dateutil.relativedelta import relativedelta
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _

from calibration import content
from calibration.dcc.writing import dcc_xml
from calibration.documents import certificate_pdf
from calibration.models import Certificate, Job, StandardUsed
from calibration.models.job import BOTH
from calibration.models.terms import Terms
from calibration.presentation.stated import differences, stated
from calibration.services.bench import Bench
from calibration.services.issuing import copy_of, letterhead, own_wording, tell_customer
from calibration.services.queries import queries_on
from instruments.kinds.kind import AIR_CHANNEL
from instruments.models import FIXED_POINT_KINDS
from laboratory.models import Laboratory, Language
from records.access import Actor
from records.addresses import public_url
from records.errors import Obstacle, Refused, refuse
from records.services.files import keep_file, read_file
from records.services.numbers import next_by_pattern
from records.services.printing import Printer
from records.trail import checksum

_COMPARISON = re.compile("compar", re.IGNORECASE)  # in English and in Spanish
_PLATINUM_REFERENCES = re.compile("(?<=reference) platinum resistance|(?<=patrón) de resistencia de platino")


def _print(certificate: Certificate) -> bytes:
    assert certificate.dcc
    return certificate_pdf(certificate.content, read_file(certificate.dcc))


PRINTER = Printer[Certificate]("calibration.print_certificate", _print, Certificate.writers | Job.writers)


def specification_of(job: Terms) -> content.Specification:
    own, names = job.own_class(), [one.name for one in job.item.present_channels] if job.tolerance_rows else []
    named = names if any(row["channel"] for row in job.tolerance_rows) else []
    by_channel = {name: tolerance for name in named if (tolerance := job.tolerance(name))}
    temperature = job.tolerance(AIR_CHANNEL) if job.temperature_tolerance else None
    return content.Specification(
        job.edition, job.tolerance_class, job.specification_name, own and own[1], by_channel, temperature
    )


def _procedure_in(job: Job, language: str) -> content.Method:
    procedure, in_spanish = job.procedure, language == "es"
    return content.Method(
        code=procedure.code,
        revision=procedure.revision,
        title=(in_spanish and procedure.title_es) or procedure.title,
        description=(in_spanish and procedure.method_es) or procedure.method,
        departures=job.departures,
        other_deviations=job.other_deviations,
    )


def _method(bench: Bench, language: str) -> content.Method:
    """Where every point was a fixed point, words on comparison would be untrue. So may those on the references."""
    method = _procedure_in(bench.job, language)
    is_in_fixed_points = all(point.medium.kind in FIXED_POINT_KINDS for point in bench.points)
    if is_in_fixed_points and _COMPARISON.search(method.title):
        method = replace(method, title="")
    if is_in_fixed_points and _COMPARISON.search(method.description):
        with translation.override(language):
            text = _(
                "The thermometer was measured in the fixed points listed under the standards. "
                "The mean of its readings in each is reported."
            )
        method = replace(method, description=text)
    if any("curve" not in reference.item_kind.figures for reference in bench.references):
        method = replace(method, description=_PLATINUM_REFERENCES.sub("", method.description))
    return method


def changes_from(original: Certificate, new: content.Content, customer: int | None) -> tuple[content.Difference, ...]:
    """In the active language. One customer learns nothing of another from them."""
    was, now = stated(original.content), stated(new)
    if customer != original.customer_id:
        was["customer"] = was["customer"][0], _("Another customer")
        theirs = [(Job, "customer_reference"), (Job, "place"), (Job, "remarks")]
        was |= {key: now[key] for key in theirs}
    return differences(was, now)


def _replacement(original: Certificate, new: content.Content, job: Job) -> content.Replacement:
    changes = {}
    for language in new.languages:
        with translation.override(language):
            changes[language] = changes_from(original, new, job.customer_id)
    return content.Replacement(original.number, original.issued_on, job.amendment_reason, changes)


def content_of(bench: Bench) -> content.Content:
    """Of the job's certificate, were it issued today."""
    job, calculation, laboratory = bench.job, bench.calculation, Laboratory.current()
    if calculation is None or calculation.result is None:
        raise Refused(Obstacle(_("The job has no result yet."), job.get_absolute_url()))
    is_bilingual = job.language == BOTH or bool(not job.language and job.customer and job.customer.is_bilingual)
    head = letterhead(job.customer, "" if is_bilingual else job.language, laboratory)
    second = next(language for language in Language.values if language != head["language"]) if is_bilingual else ""
    day, months = laboratory.today(), job.recalibration_months
    found = copy_of(
        content.Content,
        calculation,
        job,
        **head,
        job_number=job.number,
        item=copy_of(content.Item, job.item, condition=job.item_condition, inspection=job.inspection),
        finished_on=job.last_day,
        operator=job.operator.name,
        method=_method(bench, head["language"]),
        standards=tuple(copy_of(content.Standard, *pair) for pair in bench.calibrations.items()),
        conditions=copy_of(content.Conditions, job),
        specification=specification_of(job),
        second_language=second,
        second_method=_method(bench, second) if second else None,
        wording=own_wording(laboratory),
        is_suspended=laboratory.is_suspended(job.performed_on, job.last_day) or laboratory.is_suspended(day, day),
        recalibration_on=job.last_day + relativedelta(months=months) if months else None,
        format=content.CERTIFICATE_FORMAT,
        queries=tuple(copy_of(content.AnsweredQuery, query) for query in queries_on(bench)),
    )
    return replace(found, replaces=_replacement(job.amends, found, job)) if job.amends else found


def content_checksum(bench: Bench) -> str:
    """Signed at submission, so that the signatory issues the very draft that was put to them."""
    return checksum(msgspec.to_builtins(content_of(bench)))


def is_as_submitted(bench: Bench, signed: str) -> bool:
    """A job that went into review under format 1 was signed in that format, with its calculation as then stored."""
    now, calculation = content_of(bench), bench.calculation
    if signed == checksum(data := msgspec.to_builtins(now)):
        return True
    assert calculation
    if "revision" in calculation.inputs_data:
        return False
    del data["queries"]
    data["specification"] = {name: data["specification"][name] for name in ("edition", "tolerance_class", "name")}
    for name, language in zip(("method", "second_method"), now.languages, strict=False):
        data[name] = msgspec.to_builtins(_procedure_in(bench.job, language))
        del data[name]["other_deviations"]
    return signed == checksum(
        data | {"format": 1, "inputs": calculation.inputs_data, "result": calculation.result_data}
    )


def draft_pdf(job: Job) -> bytes:
    """Made on the spot and not kept: it has no number, and nothing depends on it."""
    if job.state not in (Job.State.OPEN, Job.State.IN_REVIEW):
        raise Refused(Obstacle(_("A closed job has no draft."), job.get_absolute_url()))
    bench = Bench(job)
    refuse(bench.obstacles)
    return certificate_pdf(content_of(bench))


def next_certificate_number() -> str:
    """A new pattern may come upon a number that an earlier one gave, and passes over it."""
    laboratory = Laboratory.current()
    while True:
        number = next_by_pattern("certificate", laboratory.number_pattern, laboratory.today())
        if not Certificate.objects.filter(number=number).exists():
            return number


def issue_certificate(user: Actor, job: Job, approval: content.Approval) -> Certificate:
    """For the approval, inside its change."""
    bench, token = Bench(job), secrets.token_urlsafe(16)
    approval = replace(approval, verification_url=public_url(reverse("verify", args=[token])))
    certificate: Certificate = Certificate.objects.create(
        number=approval.number,
        issued_on=approval.issued_on,
        job=job,
        item=job.item,
        item_code=job.item.code,
        item_serial_number=job.item.serial_number,
        customer=job.customer,
        token=token,
        content_data=msgspec.to_builtins(replace(content_of(bench), approval=approval)),
    )
    certificate.dcc = keep_file(user, certificate, f"{certificate}.xml", dcc_xml(certificate.content), "dcc")
    certificate.save()
    for calibration in filter(None, bench.calibrations.values()):
        ours = Certificate.objects.filter(item=calibration.instrument, number=calibration.certificate_number)
        StandardUsed.objects.create(certificate=certificate, calibration=calibration, source=ours.first())

    def compose() -> tuple[str, str]:
        if job.amends:
            return _("Certificate %(new)s replaces %(old)s") % {
                "new": certificate,
                "old": job.amends,
            }, job.amendment_reason
        return _("Certificate %(number)s is issued") % {"number": certificate}, job.item.code

    tell_customer(job.customer, compose, certificate)
    PRINTER.start(user, certificate)
    return certificate
