"""The menu: the lists that this person may read."""

from typing import Any

from django.db.models import Exists
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from assurance.views.replicates import ReplicatePages
from audits.services import readiness
from audits.views.audits import AuditPages
from audits.views.oversight import ReviewPages
from calibration.views.certificates import CertificatePages
from calibration.views.item_tests import ReportPages
from calibration.views.jobs import JobPages
from calibration.views.monte_carlo import MonteCarloPages
from calibration.views.offers import OfferPages
from calibration.views.procedures import ProcedurePages
from calibration.views.requests import RequestPages
from calibration.views.rooms import RoomPages
from calibration.views.trips import TripPages
from complaints.views.actions import ActionPages, RiskPages
from complaints.views.complaints import ComplaintPages
from complaints.views.nonconformities import NonconformityPages
from instruments.views.equipment import EquipmentPages, ItemPages
from instruments.views.suppliers import SupplierPages
from laboratory.models import User
from laboratory.views.competence import AuthorisationPages
from laboratory.views.documents import DocumentPages
from laboratory.views.pages import OrganisationPages, PersonPages, ScopePages
from lims.moving_in.views import DataImportPages
from lims.validation.views import ValidationPages
from proficiency.models import Participant
from proficiency.views.external import ExternalRoundPages
from proficiency.views.participants import ParticipantPages
from proficiency.views.rounds import RoundPages
from records.access import STAFF, Actor, Role, holds
from ui.pages import Pages

# The lists of the menu, as search looks through them.
CALIBRATION = (RequestPages, OfferPages, JobPages, CertificatePages, ReportPages, ItemPages, OrganisationPages)
PROFICIENCY = (RoundPages, ParticipantPages, ExternalRoundPages)
QUALITY = (ComplaintPages, NonconformityPages, ActionPages, RiskPages, AuditPages, ReviewPages)
LABORATORY = (ProcedurePages, DocumentPages, ScopePages, PersonPages, AuthorisationPages)
TOOLS = (MonteCarloPages, ValidationPages, DataImportPages)
_ONCE_USED: tuple[type[Pages[Any]], ...] = (TripPages, RoomPages, SupplierPages, ReplicatePages)


def readable(user: Actor, *kinds: type[Pages[Any]]) -> list[Pages[Any]]:
    return [pages for pages in (kind() for kind in kinds) if holds(user, pages.readers)]


def _in_use(user: User) -> set[type[Pages[Any]]]:
    """The lists that are in the menu only once they have records. In one query, as every page asks."""
    asked: dict[type[Pages[Any]], Exists] = {ParticipantPages: Exists(Participant.objects.filter(staff_member=user))}
    exists = asked | {pages: Exists(pages.model.objects.all()) for pages in _ONCE_USED}
    found = User.objects.filter(pk=user.pk).values_list(*exists.values()).get()
    return {pages for pages, is_used in zip(exists, found, strict=True) if is_used}


def navigation(request: HttpRequest) -> dict[str, object]:
    user: User | None = getattr(request, "user", None)
    laboratory = getattr(request, "laboratory", None)
    if not (user and user.is_authenticated and laboratory):
        return {}
    is_staff = holds(user, STAFF)

    def link(label: StrOrPromise, url: str, below: str = "") -> dict[str, object]:
        is_current = request.path == url or (url != "/" and request.path.startswith(below or url))
        return {"label": label, "url": url, "is_current": is_current}

    unused = {ParticipantPages, *_ONCE_USED} - _in_use(user) if is_staff else set()

    def lists(*kinds: type[Pages[Any]]) -> list[dict[str, object]]:
        own = readable(user, *(kind for kind in kinds if kind not in unused))
        return [link(pages.title_for(user), pages.menu_url(), pages.list_url()) for pages in own]

    def for_staff(*arguments: str) -> list[dict[str, object]]:
        return [link(*arguments)] if is_staff else []

    equipment = lists(EquipmentPages) + for_staff(_("Plan"), reverse("plan-list"))
    equipment += lists(TripPages, RoomPages, SupplierPages)
    dashboard = [link(_("Readiness"), reverse("readiness"))] * holds(user, readiness.READERS)
    settings = for_staff(_("Settings"), laboratory.get_absolute_url())
    calculators = for_staff(_("Calculators"), reverse("calculator-convert"), "/calculators/")
    # Each with the roles for which it stands open. Otherwise it opens for the page at hand, or at a click.
    groups = [
        (_("Orders"), lists(RequestPages, OfferPages, ItemPages, OrganisationPages), {Role.TECHNICIAN, Role.SIGNATORY}),
        (
            _("Calibration"),
            lists(JobPages, CertificatePages, ReportPages),
            {Role.TECHNICIAN, Role.SIGNATORY, Role.QUALITY},
        ),
        (_("Equipment and rooms"), equipment, {Role.TECHNICIAN}),
        (_("Proficiency testing"), lists(*PROFICIENCY), {Role.COORDINATOR}),
        (_("Quality"), dashboard + lists(*QUALITY, ReplicatePages), {Role.QUALITY, Role.AUDITOR, Role.ASSESSOR}),
        (_("Laboratory"), lists(*LABORATORY) + settings, {Role.ADMINISTRATOR}),
        (_("Tools"), calculators + lists(*TOOLS), set()),
    ]
    first = [link(_("My work") if is_staff else _("Overview"), "/"), link(_("Notices"), reverse("notice-list"))]
    folded = [
        (title if is_staff else "", links, holds(user, frozenset(roles)) or any(one["is_current"] for one in links))
        for title, links, roles in groups
        if links
    ]
    return {
        "navigation": {
            "laboratory": laboratory.name,
            "is_portal": not is_staff,
            "groups": [("", first, True), *folded],
            "search_url": reverse("search"),
            "account_url": reverse("account"),
            "sign_out_url": reverse("sign-out"),
        }
    }
