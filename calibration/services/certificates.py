"""Freezing a job into a certificate, and making its PDF."""

from dataclasses import fields, replace
from typing import Any, TypeVar

import msgspec
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calibration import content
from calibration.document import certificate_pdf
from calibration.models import Certificate, Job, StandardUsed
from calibration.services.bench import Bench
from laboratory.models import Laboratory, User, today
from records.access import Actor
from records.changes import change
from records.errors import Obstacle, Refused, refuse
from records.services.files import keep_file, read_file
from records.services.numbers import next_number
from records.services.steps import Step
from records.services.work import Progress, WorkKind

RENDER = WorkKind("calibration.render_certificate")

C = TypeVar("C")


def _copy(kind: type[C], *sources: object, **given: Any) -> C:
    """Fills each field from the first source that has an attribute of its name."""
    for field in fields(kind):  # type: ignore[arg-type]
        if field.name not in given:
            given[field.name] = next(getattr(s, field.name) for s in sources if hasattr(s, field.name))
    return kind(**given)


def _content(bench: Bench) -> content.Content:
    job, calculation, laboratory = bench.job, bench.calculation, Laboratory.current()
    if calculation is None or calculation.result is None:
        raise Refused(Obstacle(gettext("The job has no result yet."), job.get_absolute_url()))
    customer = job.customer or laboratory
    language = job.language or customer.language
    procedure = job.procedure
    in_spanish = language == "es"
    return content.Content(
        language=language,
        is_demo=laboratory.is_demo,
        software_version=calculation.software_version,
        laboratory=_copy(content.Issuer, laboratory, contact=""),
        customer=_copy(content.Party, customer, contact=job.customer.contact_name if job.customer else ""),
        customer_reference=job.customer_reference,
        job_number=job.number,
        item=_copy(content.Item, job.item, condition=job.item_condition),
        received_on=job.received_on,
        performed_on=job.performed_on,
        finished_on=job.last_day,
        place=job.place,
        operator=job.operator.name,
        method=content.Method(
            code=procedure.code,
            revision=procedure.revision,
            title=(in_spanish and procedure.title_es) or procedure.title,
            description=(in_spanish and procedure.method_es) or procedure.method,
            departures=job.departures,
        ),
        standards=tuple(_copy(content.Standard, *pair) for pair in bench.calibrations.items()),
        conditions=_copy(content.Conditions, job),
        specification=job.specification,
        specification_name=job.specification_name,
        remarks=job.remarks,
        inputs=calculation.inputs,
        result=calculation.result,
    )


def draft_pdf(job: Job) -> bytes:
    """Made on the spot and not kept: it has no number, and nothing depends on it."""
    if job.state not in (Job.State.OPEN, Job.State.IN_REVIEW):
        raise Refused(Obstacle(gettext("A closed job has no draft."), job.get_absolute_url()))
    bench = Bench(job)
    refuse(bench.obstacles)
    return certificate_pdf(_content(bench))


def issue_certificate(user: Actor, job: Job, by_second_person: bool) -> Certificate:
    """For the approval, inside its change."""
    bench, day = Bench(job), today()
    number = f"C-{day.year}-{next_number('certificate', day):04}"
    signatory = User.objects.get(pk=user.pk)
    approval = content.Approval(number, day, signatory.name, signatory.job_title, by_second_person)
    certificate = Certificate.objects.create(
        number=number,
        issued_on=day,
        job=job,
        item=job.item,
        item_code=job.item.code,
        item_serial_number=job.item.serial_number,
        customer=job.customer,
        content_data=msgspec.to_builtins(replace(_content(bench), approval=approval)),
    )
    for calibration in filter(None, bench.calibrations.values()):
        StandardUsed.objects.create(certificate=certificate, calibration=calibration)
    RENDER.enqueue(user, certificate)
    return certificate


def render_certificate(certificate: Certificate, user: Actor | None, progress: Progress) -> None:
    """The first PDF to be stored is the certificate for good."""
    if certificate.pdf_id:
        return
    progress(20)
    pdf = certificate_pdf(certificate.content)
    progress(90)
    with change(user):
        certificate.refresh_from_db()
        if not certificate.pdf_id:
            certificate.pdf = keep_file(user, certificate, f"{certificate.number}.pdf", pdf, "certificate")
            certificate.save()


def stored_pdf(certificate: Certificate) -> bytes:
    if certificate.pdf is None:
        text = gettext("The PDF is not ready yet. Try again in a moment.")
        raise Refused(Obstacle(text, certificate.get_absolute_url()))
    return read_file(certificate.pdf)


def _has_stalled(certificate: Certificate) -> bool:
    work = None if certificate.pdf_id else RENDER.latest(certificate)
    return not certificate.pdf_id and not (work and work.is_pending)


def _render_again(user: Actor, certificate: Certificate) -> None:
    RENDER.enqueue(user, certificate)


make_pdf = Step[Certificate](
    name="make-pdf",
    label=_("Make the PDF"),
    done=_("The PDF is being made."),
    roles=Certificate.writers | Job.writers,
    offered=_has_stalled,
    effect=_render_again,
)
