"""The forms and steps of records that are read on a round's or a participant's page."""

from collections.abc import Callable

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import URLPattern
from django.utils.translation import gettext_lazy as _

from proficiency.documents import receipt_pdf
from proficiency.forms import ExclusionForm, HandoverCorrectionForm, ReferenceForm, StandardForm
from proficiency.models import (
    Exclusion,
    Halt,
    Handover,
    Loop,
    Reference,
    Remark,
    Round,
    RoundDocument,
    Standard,
    Submission,
)
from proficiency.models.round import ORGANISERS
from proficiency.presentation import stability as shown
from proficiency.presentation.circulation import halt_cause
from proficiency.route import Route
from proficiency.services import custody, names, remarks, stability, standards
from proficiency.services.reports import loop_data
from proficiency.services.submissions import fingerprint
from records.access import require
from records.errors import Obstacle, Refused
from records.models import Record
from records.services.editing import R
from records.services.files import read_file
from records.services.steps import Step
from ui import display
from ui.pages import FormPages, Pages, actor, query_id
from ui.views.files import download, own_pdf, photograph


class RoundPartPages(FormPages[R]):
    def new(self, request: HttpRequest) -> R:
        require(actor(request), ORGANISERS)
        return self.model(round=get_object_or_404(Round.visible_to(actor(request)), pk=query_id(request, "round")))

    def parent(self, record: R) -> Record | None:
        return record.part_of()


class StandardPages(RoundPartPages[Standard]):
    model = Standard
    path = "travelling-standards"
    add_label = _("Add a candidate")
    form = StandardForm
    save = staticmethod(standards.save_standard)
    steps = (standards.accept, standards.replace)

    def summary(self, record: Standard, step: Step[Standard]) -> str:
        return display.pairs(*((one.what, f"{one.found} ({one.wanted})") for one in standards.criteria(record)))

    def form_explanation(self, record: Standard) -> str:
        return str(_("A technician or a quality manager first adds the instrument to the equipment, with its range."))


class ReferencePages(RoundPartPages[Reference]):
    model = Reference
    path = "reference-measurements"
    add_label = _("Add a reference measurement")
    form = ReferenceForm
    save = staticmethod(standards.save_reference)

    def initial(self, request: HttpRequest) -> dict[str, object]:
        round = self.new(request).round
        last = round.references.filter(certificate=None).last()
        return {"standard": round.standard_id, "laboratory": last.laboratory if last else ""}


class LoopPages(RoundPartPages[Loop]):
    model = Loop
    path = "loops"
    steps = (stability.judge,)

    def summary(self, record: Loop, step: Step[Loop]) -> str:
        cells = shown.loop_cells(loop_data(Route(record.round), record), record.round.stability_limit)
        return display.pairs(*zip(shown.loop_headings(record.round.measurand.symbol)[1:4], cells[1:4], strict=True))


class HaltPages(RoundPartPages[Halt]):
    model = Halt
    path = "halts"
    steps = (custody.decide_halt,)

    def summary(self, record: Halt, step: Step[Halt]) -> str:
        return halt_cause(record)


class ExclusionPages(RoundPartPages[Exclusion]):
    model = Exclusion
    path = "exclusions"
    add_label = _("Exclude results")
    form = ExclusionForm


class RemarkPages(RoundPartPages[Remark]):
    model = Remark
    path = "remarks"
    steps = (remarks.answer,)

    def summary(self, record: Remark, step: Step[Remark]) -> str:
        return display.paragraph(record.text)


class RoundDocumentPages(FormPages[RoundDocument]):
    model = RoundDocument
    path = "round-documents"


class HandoverPages(RoundPartPages[Handover]):
    model = Handover
    path = "hand-overs"
    can_add = False
    form = HandoverCorrectionForm
    save = staticmethod(custody.correct_handover)

    def parent(self, record: Handover) -> Record | None:
        """The custody's list has names, so its links must not lead to a code."""
        return record.round if record.round.is_in(*names.EVALUATING) and names.is_coded() else record.part_of()

    def more_urls(self) -> list[URLPattern]:
        return [self.route("<int:pk>/photographs/<int:file>/", photograph, "photograph")]


def receipt_download(submission: Submission) -> HttpResponse:
    if not submission.submitted_at:
        raise Refused(Obstacle(str(_("A draft has no receipt.")), submission.get_absolute_url()))
    return own_pdf(f"{submission}.pdf", receipt_pdf(submission, fingerprint(submission)))


def certificate_download(submission: Submission) -> HttpResponse:
    if not submission.certificate:
        raise Refused(Obstacle(str(_("No files are attached.")), submission.get_absolute_url()))
    return download(submission.certificate.name, read_file(submission.certificate))


def _file(
    request: HttpRequest, pages: Pages[Submission], pk: int, of: Callable[[Submission], HttpResponse]
) -> HttpResponse:
    submission = pages.get(request, pk)
    names.require_uncovered(actor(request), submission.participant)
    return of(submission)


class SubmissionPages(FormPages[Submission]):
    model = Submission
    path = "submissions"

    def more_urls(self) -> list[URLPattern]:
        return [
            self.route("<int:pk>/receipt/", _file, "receipt", of=receipt_download),
            self.route("<int:pk>/certificate/", _file, "certificate", of=certificate_download),
        ]


PAGES = (
    StandardPages,
    ReferencePages,
    LoopPages,
    HaltPages,
    ExclusionPages,
    RemarkPages,
    RoundDocumentPages,
    HandoverPages,
    SubmissionPages,
)
