"""One search across every list that the person may read."""

from typing import Any
from urllib.parse import urlencode

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.reverse import reverse
from rest_framework.views import APIView

from assurance.views.cmc import CmcEvidencePages
from assurance.views.replicates import ReplicatePages
from assurance.views.validations import MethodValidationPages
from audits.views.audits import FindingPages
from audits.views.retention import ErasurePages, RetentionPeriodPages
from audits.views.vertical import VerticalAuditPages
from calibration.views.competence import MonitoringPages, SupervisionPages
from calibration.views.rooms import ExcursionEvaluationPages, RoomPages
from calibration.views.runs import RunPages
from calibration.views.subcontracts import SubcontractPages
from complaints.views.feedback import FeedbackPages
from complaints.views.letters import LetterPages
from instruments.views.calibrations import CalibrationPages, PastResultPages
from instruments.views.equipment import EquipmentPages
from instruments.views.suppliers import SupplierPages
from instruments.views.upkeep import LogEntryPages, RoutinePages
from laboratory.views.impartiality import ConflictPages, UndertakingPages
from laboratory.views.training import RequirementPages, TrainingPages
from lims.backups.views import BackupPages
from lims.navigation import CALIBRATION, LABORATORY, PROFICIENCY, QUALITY, TOOLS, readable
from records.access import Actor
from records.models import Record
from ui import display
from ui.pages import Column, Pages, actor

_MOST = 8  # of each kind
_WITHOUT_A_LIST = (
    RunPages,
    SupplierPages,
    SubcontractPages,
    RoomPages,
    ExcursionEvaluationPages,
    CalibrationPages,
    PastResultPages,
    RoutinePages,
    LogEntryPages,
    LetterPages,
    FeedbackPages,
    FindingPages,
    VerticalAuditPages,
    BackupPages,
    ErasurePages,
    RetentionPeriodPages,
    RequirementPages,
    TrainingPages,
    SupervisionPages,
    MonitoringPages,
    UndertakingPages,
    ConflictPages,
    MethodValidationPages,
    CmcEvidencePages,
    ReplicatePages,
)


def find(user: Actor, text: str) -> list[tuple[Pages[Any], list[Record]]]:
    """One more than is shown of each kind, if there are that many."""
    kinds = readable(user, *CALIBRATION, EquipmentPages, *_WITHOUT_A_LIST, *PROFICIENCY, *QUALITY, *LABORATORY, *TOOLS)
    found = []
    for pages in kinds if text.replace("\0", "").strip() else ():
        records: Any = pages.records(user)
        # Most kinds have no match, and asking for ids alone is much cheaper.
        if ids := list(records.search(text).values_list("pk", flat=True)[: _MOST + 1]):
            found.append((pages, list(records.filter(pk__in=ids))))
    return found


def search(request: HttpRequest) -> HttpResponse:
    user, text = actor(request), request.GET.get("q", "")
    panels = []
    for pages, found in find(user, text):
        first, *rest = pages.columns_for(user) or [Column(_("Name"), str)]
        rows = [[display.link(one, first.value(one)), *(column.value(one) for column in rest)] for one in found[:_MOST]]
        more = (
            [(_("Show all"), f"{pages.list_url()}?{urlencode({'q': text})}")]
            if pages.has_list and len(found) > _MOST
            else []
        )
        panels.append(
            display.panel(pages.title_for(user), display.table([c.label for c in (first, *rest)], rows), "", *more)
        )
    title = _("Search: %(text)s") % {"text": text[:80]} if text else _("Search")
    return render(request, "ui/page.html", {"title": title, "panels": panels, "empty": _("Nothing matches.")})


class HitSerializer(serializers.Serializer[object]):
    kind = serializers.CharField()
    id = serializers.IntegerField()
    label = serializers.CharField()  # type: ignore[assignment]
    url = serializers.URLField()


class SearchView(APIView):
    @extend_schema(parameters=[OpenApiParameter("q", str)], responses=HitSerializer(many=True))
    def get(self, request: Request) -> Response:
        """The first few records of each kind. A collection's own `search` gives them all."""
        hits = [
            (str(one._meta.model_name), one)
            for _pages, found in find(actor(request), request.GET.get("q", ""))
            for one in found
        ]
        return Response(
            [
                {
                    "kind": kind,
                    "id": one.pk,
                    "label": str(one),
                    "url": reverse(f"api:{kind}-detail", [one.pk], request=request),
                }
                for kind, one in hits
            ]
        )
