"""The menu: the lists that this person may read."""

from typing import Any

from django.db.models import Exists
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from audits.services import readiness
from audits.views.audits import AuditPages
from audits.views.oversight import ReviewPages
from calibration.models import Trip
from calibration.views.certificates import CertificatePages
from calibration.views.item_tests import ReportPages
from calibration.views.jobs import JobPages
from calibration.views.monte_carlo import MonteCarloPages
from calibration.views.offers import OfferPages
from calibration.views.procedures import ProcedurePages
from calibration.views.requests import RequestPages
from calibration.views.trips import TripPages
from complaints.views.actions import ActionPages, RiskPages
from complaints.views.complaints import ComplaintPages
from complaints.views.nonconformities import NonconformityPages
from instruments.views.equipment import EquipmentPages, ItemPages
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

# In the order of the menu. Search looks through the same lists.
CALIBRATION = (RequestPages, OfferPages, JobPages, CertificatePages, ReportPages, ItemPages, OrganisationPages)
PROFICIENCY = (RoundPages, ParticipantPages, ExternalRoundPages)
QUALITY = (ComplaintPages, NonconformityPages, ActionPages, RiskPages, AuditPages, ReviewPages)
LABORATORY = (ProcedurePages, DocumentPages, ScopePages, PersonPages, AuthorisationPages)
TOOLS = (MonteCarloPages, ValidationPages, DataImportPages)


def readable(user: Actor, *kinds: type[Pages[Any]]) -> list[Pages[Any]]:
    return [pages for pages in (kind() for kind in kinds) if holds(user, pages.readers)]


def _in_use(user: User) -> tuple[bool, bool]:
    """Whether this person takes part in a round, and whether there are trips. In one query, as every page asks."""
    asked = Exists(Participant.objects.filter(staff_member=user)), Exists(Trip.objects.all())
    takes_part, has_trips = User.objects.filter(pk=user.pk).values_list(*asked).get()
    return takes_part, has_trips


def navigation(request: HttpRequest) -> dict[str, object]:
    user: User | None = getattr(request, "user", None)
    laboratory = getattr(request, "laboratory", None)
    if not (user and user.is_authenticated and laboratory):
        return {}
    is_staff = holds(user, STAFF)

    def link(label: StrOrPromise, url: str, below: str = "") -> dict[str, object]:
        is_current = request.path == url or (url != "/" and request.path.startswith(below or url))
        return {"label": label, "url": url, "is_current": is_current}

    def lists(*kinds: type[Pages[Any]]) -> list[dict[str, object]]:
        return [link(pages.title_for(user), pages.menu_url(), pages.list_url()) for pages in readable(user, *kinds)]

    def for_staff(*arguments: str) -> list[dict[str, object]]:
        return [link(*arguments)] if is_staff else []

    equipment = lists(EquipmentPages) + for_staff(_("Plan"), reverse("plan-list"))
    takes_part, has_trips = _in_use(user) if is_staff else (True, False)
    equipment += lists(TripPages) * has_trips
    dashboard = [link(_("Readiness"), reverse("readiness"))] * holds(user, readiness.READERS)
    settings = for_staff(_("Settings"), laboratory.get_absolute_url())
    calculators = for_staff(_("Calculators"), reverse("calculator-convert"), "/calculators/")
    # Each with the roles for which it stands open. Otherwise it opens for the page at hand, or at a click.
    groups = [
        (_("Calibration"), lists(*CALIBRATION), {Role.TECHNICIAN, Role.SIGNATORY, Role.QUALITY}),
        (
            _("Proficiency testing"),
            lists(RoundPages, *[ParticipantPages] * takes_part, ExternalRoundPages),
            {Role.COORDINATOR},
        ),
        (_("Quality"), dashboard + lists(*QUALITY), {Role.QUALITY, Role.AUDITOR, Role.ASSESSOR}),
        (_("Laboratory"), equipment + lists(*LABORATORY) + settings, {Role.ADMINISTRATOR, Role.TECHNICIAN}),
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
