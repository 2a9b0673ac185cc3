"""The way from an empty installation to its first certificate."""

from collections.abc import Collection
from dataclasses import dataclass

from django.urls import reverse
from django.utils.translation import gettext as _

from calibration.models import Job, Procedure
from calibration.services.issuing import SIGNATORIES
from instruments.models import MEDIA, THERMOMETERS, Calibration, Kind
from laboratory.models import Act, Authorisation, Laboratory, ScopeEntry
from laboratory.services.authorisations import authorised
from records.addresses import public_url
from records.fields import valid_on


@dataclass(frozen=True)
class Task:
    text: str
    url: str
    is_done: bool


def _equipment(text: str, kinds: Collection[str], usual: str = "") -> Task:
    """It leads to a calibration that awaits confirmation, or else to the form for a new one."""
    own = Calibration.objects.filter(is_void=False, instrument__kind__in=kinds)
    is_done = own.filter(state=Calibration.State.CONFIRMED).exists()
    waiting = None if is_done else own.filter(state=Calibration.State.ENTERED).first()
    form = reverse("calibrated-equipment") + (f"?kind={usual}" if usual else "")
    return Task(text, waiting.get_absolute_url() if waiting else form, is_done)


def _is_staffed(laboratory: Laboratory) -> bool:
    day = laboratory.today()
    acts = {act for one in Authorisation.objects.filter(valid_on(day)) for act in one.acts}
    operators, signatories = authorised(Job.writers, Act.CALIBRATE, day), authorised(SIGNATORIES, Act.APPROVE, day)
    return {Act.EQUIPMENT, Act.METHODS} <= acts and any(
        one != other or not laboratory.second_person_required for one in operators for other in signatories
    )


def checklist(laboratory: Laboratory) -> list[Task]:
    procedure, job = Procedure.objects.first(), Job.objects.exclude(state=Job.State.CANCELLED).last()
    return [
        Task(
            _("Enter the accredited scope (if you have one)"), reverse("scopeentry-list"), ScopeEntry.objects.exists()
        ),
        Task(_("Add and authorise your people"), reverse("authorisation-several"), _is_staffed(laboratory)),
        Task(
            _("Read and approve the procedure"),
            procedure.get_absolute_url() if procedure else reverse("procedure-list"),
            Procedure.objects.filter(state=Procedure.State.APPROVED).exists(),
        ),
        _equipment(_("Add a reference thermometer with its calibration"), THERMOMETERS),
        _equipment(_("Add a bridge or readout with its calibration (if you use one)"), (Kind.READOUT,), Kind.READOUT),
        _equipment(_("Add a bath or other source with its figures"), MEDIA),
        Task(
            _("Add your logo and accreditation mark (if you have them)"),
            laboratory.field_url("logo"),
            bool(laboratory.logo or laboratory.accreditation_mark),
        ),
        Task(
            _("Set the public address for the certificates' QR code (if customers can reach this server)"),
            f"{laboratory.get_absolute_url()}#public-address",
            bool(public_url()),
        ),
        Task(_("Receive the first customer's thermometer"), reverse("request-walk-in"), job is not None),
        Task(
            _("Complete its job, enter the readings, submit it and have it approved"),
            job.get_absolute_url() if job else "",
            False,
        ),
    ]
