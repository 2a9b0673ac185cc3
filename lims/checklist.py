"""The way from an empty installation to its first certificate."""

from dataclasses import dataclass

from django.urls import reverse
from django.utils.translation import gettext as _

from calibration.models import Job, Procedure
from calibration.services.issuing import SIGNATORIES
from instruments.models import MEDIA, THERMOMETERS, Calibration, Instrument, Kind
from laboratory.models import Act, Authorisation, Laboratory, Organisation, ScopeEntry, User
from records.access import holds
from records.addresses import public_url


@dataclass(frozen=True)
class Task:
    text: str
    url: str
    is_done: bool


def checklist(laboratory: Laboratory) -> list[Task]:
    calibrated = set(
        Calibration.objects.filter(is_void=False, state=Calibration.State.CONFIRMED).values_list(
            "instrument__kind", flat=True
        )
    )
    procedure, job = Procedure.objects.first(), Job.objects.exclude(state=Job.State.CANCELLED).last()
    staff = list(User.objects.filter(organisation=None, is_active=True))
    has_second_person = any(
        holds(one, Job.writers) and holds(other, SIGNATORIES) for one in staff for other in staff if one != other
    )
    return [
        Task(
            _("Enter your accreditation, logo and mark (if you have them)"),
            laboratory.url("edit"),
            bool(laboratory.accreditation_number or laboratory.logo),
        ),
        Task(
            _("Set the public address for the certificates' QR code (if customers can reach this server)"),
            f"{laboratory.get_absolute_url()}#public-address",
            bool(public_url()),
        ),
        Task(
            _("Enter the accredited scope (if you have one)"), reverse("scopeentry-list"), ScopeEntry.objects.exists()
        ),
        Task(
            _("Add a signatory, or switch the second person off in the settings"),
            reverse("user-list"),
            has_second_person or not laboratory.second_person_required,
        ),
        Task(
            _("Authorise each person for what they are competent to do"),
            reverse("authorisation-matrix"),
            {Act.CALIBRATE, Act.APPROVE, Act.EQUIPMENT, Act.METHODS}
            <= {act for one in Authorisation.objects.all() for act in one.acts},
        ),
        Task(
            _("Read and approve the procedure"),
            procedure.get_absolute_url() if procedure else reverse("procedure-list"),
            Procedure.objects.filter(state=Procedure.State.APPROVED).exists(),
        ),
        Task(
            _("Add a reference thermometer, a bridge or readout, and a bath, each with a confirmed calibration"),
            reverse("instrument-list"),
            Kind.READOUT in calibrated and not calibrated.isdisjoint(THERMOMETERS) and not calibrated.isdisjoint(MEDIA),
        ),
        Task(_("Add a customer"), reverse("organisation-add"), Organisation.objects.exists()),
        Task(_("Add the customer's thermometer"), reverse("item-add"), Instrument.objects.exclude(owner=None).exists()),
        Task(_("Open a job"), reverse("job-add"), job is not None),
        Task(_("Enter its readings, submit it and have it approved"), job.get_absolute_url() if job else "", False),
    ]
