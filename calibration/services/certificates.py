"""Freezing a job into a certificate."""

from dataclasses import replace

import msgspec
from django.utils.translation import gettext as _

from calibration import content
from calibration.documents import certificate_pdf
from calibration.models import Certificate, Job, StandardUsed
from calibration.models.terms import Terms
from calibration.services.bench import Bench
from calibration.services.issuing import copy_of, letterhead, tell_customer
from records.access import Actor
from records.errors import Obstacle, Refused, refuse
from records.services.printing import Printer
from records.trail import checksum

PRINTER = Printer[Certificate](
    "calibration.print_certificate",
    lambda certificate: certificate_pdf(certificate.content),
    Certificate.writers | Job.writers,
)


def specification_of(job: Terms) -> content.Specification:
    return content.Specification(job.edition, job.tolerance_class, job.specification_name)


def _content(bench: Bench) -> content.Content:
    job, calculation = bench.job, bench.calculation
    if calculation is None or calculation.result is None:
        raise Refused(Obstacle(_("The job has no result yet."), job.get_absolute_url()))
    head, procedure = letterhead(job.customer, job.language), job.procedure
    in_spanish = head["language"] == "es"
    return copy_of(
        content.Content,
        calculation,
        job,
        **head,
        job_number=job.number,
        item=copy_of(content.Item, job.item, condition=job.item_condition, inspection=job.inspection),
        finished_on=job.last_day,
        operator=job.operator.name,
        method=content.Method(
            code=procedure.code,
            revision=procedure.revision,
            title=(in_spanish and procedure.title_es) or procedure.title,
            description=(in_spanish and procedure.method_es) or procedure.method,
            departures=job.departures,
        ),
        standards=tuple(copy_of(content.Standard, *pair) for pair in bench.calibrations.items()),
        conditions=copy_of(content.Conditions, job),
        specification=specification_of(job),
        approval=None,
        format=content.FORMAT,
    )


def content_checksum(bench: Bench) -> str:
    """Signed at submission, so that the signatory issues the very draft that was put to them."""
    return checksum(msgspec.to_builtins(_content(bench)))


def draft_pdf(job: Job) -> bytes:
    """Made on the spot and not kept: it has no number, and nothing depends on it."""
    if job.state not in (Job.State.OPEN, Job.State.IN_REVIEW):
        raise Refused(Obstacle(_("A closed job has no draft."), job.get_absolute_url()))
    bench = Bench(job)
    refuse(bench.obstacles)
    return certificate_pdf(_content(bench))


def issue_certificate(user: Actor, job: Job, approval: content.Approval) -> Certificate:
    """For the approval, inside its change."""
    bench = Bench(job)
    certificate = Certificate.objects.create(
        number=approval.number,
        issued_on=approval.issued_on,
        job=job,
        item=job.item,
        item_code=job.item.code,
        item_serial_number=job.item.serial_number,
        customer=job.customer,
        content_data=msgspec.to_builtins(replace(_content(bench), approval=approval)),
    )
    for calibration in filter(None, bench.calibrations.values()):
        ours = Certificate.objects.filter(item=calibration.instrument, number=calibration.certificate_number)
        StandardUsed.objects.create(certificate=certificate, calibration=calibration, source=ours.first())
    tell_customer(
        job.customer,
        lambda: (_("Certificate %(number)s is issued") % {"number": certificate}, job.item.code),
        certificate,
    )
    PRINTER.start(user, certificate)
    return certificate
