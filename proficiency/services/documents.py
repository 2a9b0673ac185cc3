"""Numbering and keeping a round's documents, and making their PDFs."""

from dataclasses import replace
from typing import Any

import msgspec
from django.conf import settings
from django.utils import translation

from calibration.content import Approval
from calibration.services.issuing import copy_of, letterhead
from laboratory.models import Organisation, today
from proficiency import plan
from proficiency.content import Content, Design, NamedStandard, Reissue
from proficiency.documents import document_pdf
from proficiency.models import Round, RoundDocument
from proficiency.models.round import COORDINATORS
from records.access import Actor
from records.models import Work
from records.services.printing import Printer, require_typesetter
from records.services.work import Progress, WorkKind

Kind = RoundDocument.Kind

PRINT_ALL = WorkKind("proficiency.print")
PRINT_ONE = "proficiency.print_one"
_PRINTER = Printer[RoundDocument](PRINT_ONE, lambda document: document_pdf(document.content), COORDINATORS)
_LETTERS = {Kind.PROTOCOL: "P", Kind.INSTRUCTIONS: "I", Kind.DRAFT: "D", Kind.FINAL: "F"}


def design_of(round: Round) -> Design:
    """In the active language."""
    return copy_of(
        Design,
        round,
        coordinator=round.coordinator.name,
        coordinator_email=round.coordinator.email,
        points=tuple(round.point_names),
        plan=plan.texts(round.plan, round.measurand),
        brings_to_k2=True,
    )


def content_of(round: Round, kind: str, language: str, to: Organisation | None = None, **parts: Any) -> Content:
    with translation.override(language):
        design = parts.pop("design", None) or design_of(round)
    head = letterhead(to, language)
    return Content(
        kind=str(kind), software_version=settings.LIMS_VERSION, design=design, approval=None, **head, **parts
    )


def next_revision(round: Round, kind: Kind) -> int:
    latest = round.documents.filter(kind=kind).defer("content_data").last()
    return latest.revision + 1 if latest else 1


def number_of(round: Round, kind: Kind, revision: int) -> str:
    return f"{round}-{_LETTERS[kind]}{revision}"


def keep(
    round: Round, content: Content, approval: Approval, number: str, revision: int, **links: object
) -> RoundDocument:
    require_typesetter()
    document: RoundDocument = RoundDocument.objects.create(
        round=round,
        kind=content.kind,
        language=content.language,
        number=number,
        revision=revision,
        content_data=msgspec.to_builtins(replace(content, approval=replace(approval, number=number))),
        **links,
    )
    return document


def named_standard(round: Round) -> tuple[NamedStandard, ...]:
    """As a participant finds it in its case. Its code, which leads to its records, waits for the report."""
    if not round.standard:
        return ()
    instrument = round.standard.instrument
    own = copy_of(NamedStandard, instrument)
    return (replace(own, code="") if own.serial_number else own,)


def issue_plan(user: Actor, round: Round, language: str, approval: Approval, revision: int, **parts: Any) -> None:
    parts = {"standards": named_standard(round)} | parts
    for kind in (Kind.PROTOCOL, Kind.INSTRUCTIONS):
        number = f"{number_of(round, kind, revision)}-{language.upper()}"
        keep(round, content_of(round, kind, language, **parts), approval, number, revision)
    PRINT_ALL.enqueue(user, round)


def issue_plan_in(user: Actor, round: Round, language: str) -> None:
    """The approved plan in a participant's language, if it is not there yet."""
    protocols = round.documents.filter(kind=Kind.PROTOCOL)
    latest = protocols.last()
    if latest and not protocols.filter(revision=latest.revision, language=language).exists():
        assert latest.content.approval
        parts = {"standards": latest.content.standards, "reissue": latest.content.reissue}
        issue_plan(user, round, language, latest.content.approval, latest.revision, **parts)


def approved_revision(protocol: RoundDocument) -> int:
    return protocol.content.reissue.approved_revision if protocol.content.reissue else protocol.revision


def name_the_standard(user: Actor, round: Round) -> bool:
    """A plan is approved before its thermometer is chosen, so it is issued again with it. True if it was."""
    protocols = round.documents.filter(kind=Kind.PROTOCOL)
    latest = protocols.last()
    if not (latest and latest.content.approval) or latest.content.standards == named_standard(round):
        return False
    reissue = Reissue(approved_revision(latest), today())
    for one in list(protocols.filter(revision=latest.revision)):
        parts = {"design": one.content.design, "reissue": reissue}
        issue_plan(user, round, one.language, latest.content.approval, latest.revision + 1, **parts)
    return True


def printing(round: Round) -> Work | None:
    return PRINT_ALL.latest(round) if round.documents.filter(pdf=None).exists() else None


def print_all(round: Round, user: Actor | None, progress: Progress) -> None:
    """Each PDF is kept as soon as it is made, so an interrupted run goes on where it stopped."""
    waiting = list(round.documents.filter(pdf=None).values_list("pk", flat=True))
    for count, pk in enumerate(waiting, 1):
        _PRINTER.print(RoundDocument.objects.get(pk=pk), user, lambda percent: None)
        progress(100 * count // len(waiting))
