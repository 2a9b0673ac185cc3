"""The menu: the lists that this person may read."""

from typing import Any

from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext as _

from calibration.views.certificates import CertificatePages
from calibration.views.item_tests import ReportPages
from calibration.views.jobs import JobPages
from calibration.views.monte_carlo import MonteCarloPages
from calibration.views.procedures import ProcedurePages
from instruments.views.equipment import EquipmentPages, ItemPages
from laboratory.views.pages import OrganisationPages, PersonPages, ScopePages
from lims.validation.views import ValidationPages
from records.access import STAFF, holds


def navigation(request: HttpRequest) -> dict[str, Any]:
    user: Any = getattr(request, "user", None)
    laboratory = getattr(request, "laboratory", None)
    if not (user and user.is_authenticated and laboratory):
        return {}

    def link(label: Any, url: str, below: str = "") -> dict[str, Any]:
        return {
            "label": label,
            "url": url,
            "is_current": request.path == url or (url != "/" and request.path.startswith(below or url)),
        }

    def lists(*kinds: Any) -> list[dict[str, Any]]:
        return [
            link(pages.title, pages.list_url())
            for pages in (kind() for kind in kinds)
            if holds(user, pages.model.readers)
        ]

    settings = [link(_("Settings"), laboratory.get_absolute_url())] if holds(user, STAFF) else []
    calculators = [link(_("Calculators"), reverse("calculator-convert"), "/calculators/")] if settings else []
    groups = [
        ("", [link(_("My work"), "/")]),
        (_("Calibration"), lists(JobPages, CertificatePages, ReportPages, ItemPages, OrganisationPages)),
        (_("Laboratory"), lists(EquipmentPages, ProcedurePages, ScopePages, PersonPages) + settings),
        (_("Tools"), calculators + lists(MonteCarloPages, ValidationPages)),
    ]
    return {
        "navigation": {
            "laboratory": laboratory.name,
            "groups": [(title, links) for title, links in groups if links],
            "account_url": reverse("account"),
            "sign_out_url": reverse("sign-out"),
        }
    }
