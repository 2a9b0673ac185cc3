"""Freezing an evaluation into reports (ISO/IEC 17043, 7.4.3)."""

import datetime as dt
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from statistics import median_low

from django.utils.translation import gettext as _

from calibration.content import Approval
from calibration.services.issuing import copy_of
from laboratory.models import today
from metrology.proficiency.results import Score, point_name
from proficiency import content
from proficiency.content import NamedStandard, at_points, line_of
from proficiency.documents import document_pdf
from proficiency.models import Loop, Participant, Reference, Round, RoundDocument, Submission
from proficiency.models.figures import measured
from proficiency.route import Route
from proficiency.services import documents, queries
from proficiency.services.evaluation import Standing
from proficiency.services.names import named_in, words
from proficiency.services.stability import stability
from records.access import Actor
from records.errors import Obstacle, refuse
from tabular.table import plain

Kind = RoundDocument.Kind

FEWEST_IN_A_GROUP = 3  # a smaller one would point at its members


def _groups(now: Standing, lines: Sequence[content.Line]) -> Iterator[content.Group]:
    methods, groups = {one.participant.code: one.method for one in now.submissions}, defaultdict(list)
    for line in lines:
        groups[methods[line.lab]].append(line)
    for method, own in sorted(groups.items()):
        if (count := len({line.lab for line in own})) >= FEWEST_IN_A_GROUP:
            good = sum(bool(line.satisfactory) for line in own)
            yield content.Group(method, count, len(own), good, median_low(line.U_for_En for line in own))


def _since_the_draft(own: Submission, draft: RoundDocument) -> Iterator[content.Note]:
    """A new version that only mends a remark or a file changes no result."""

    def figures(one: Submission) -> object:
        return measured(one.results, "", one.measured_on, "")

    code, sent = own.participant.code, list(own.visit.submissions.exclude(submitted_at=None))
    in_time = [one for one in sent if one.submitted_at and one.submitted_at <= draft.created_at]
    if not in_time:
        yield content.Note(code, "", "late", sent[0].change_reason)
    if figures(own) != figures(in_time[-1] if in_time else sent[0]):
        yield content.Note(code, "", "changed", own.change_reason)


def _notes(now: Standing) -> Iterator[content.Note]:
    for one in now.exclusions:
        kind = "excluded" if one.is_scored else "unscored"
        yield content.Note(one.participant.code, one.nominal and point_name(one.nominal), kind, one.grounds)
    first, by_participant = (
        now.round.documents.filter(kind=Kind.DRAFT).first(),
        {s.participant_id: s for s in now.submissions},
    )
    for participant in now.round.participants.filter(state=Participant.State.ENROLLED):
        own = by_participant.get(participant.pk)
        if own is None or own.visit.loop.is_discarded:
            yield content.Note(participant.code, "", "void" if own else "missing")
        elif first and own.submitted_at and own.submitted_at > first.created_at:
            yield from _since_the_draft(own, first)


def _for_everyone(note: content.Note) -> content.Note:
    """Those of a void loop would be known to have travelled together, and the reason for a change is private."""
    if note.kind in ("void", "missing"):
        return replace(note, kind="absent")
    return replace(note, text="") if note.kind in ("changed", "late") else note


def _amendment(earlier: RoundDocument, lines: Sequence[content.Line], reason: str, impact: str) -> content.Amendment:
    assert earlier.content.report
    old, new = ({(line.lab, line.point): line for line in own} for own in (earlier.content.report.lines, lines))
    keys = sorted(old | new, key=lambda key: (key[0], Decimal(key[1])))
    changed = tuple((old.get(key), new.get(key)) for key in keys if old.get(key) != new.get(key))
    return content.Amendment(earlier.number, reason, impact, changed)


def reference_data(one: Reference) -> content.ReferenceData:
    rows = measured(one.results, "", None, "")
    figures, factors = {row.point: (row.value, row.U) for row in rows}, {row.point: row.k for row in rows}
    return copy_of(
        content.ReferenceData,
        one,
        standard=str(one.standard),
        is_ours=bool(one.certificate_id),
        figures=figures,
        factors=factors,
    )


def loop_data(route: Route, loop: Loop) -> content.LoopData:
    return content.LoopData(
        loop.number, str(loop.standard), stability(route, loop).changes, loop.decision, loop.grounds
    )


def _circulation(round: Round) -> tuple[dt.date, dt.date] | None:
    days = list(round.handovers.values_list("day", flat=True))
    return (min(days), max(days)) if days else None


def report_of(now: Standing, kind: Kind, reason: str = "", impact: str = "") -> content.Report:
    round, scores = now.round, now.scores
    assert scores
    lines = tuple(map(line_of, scores.rows))
    earlier = round.documents.filter(kind__in=[Kind.DRAFT, Kind.FINAL]).last()
    return content.Report(
        lines=lines,
        notes=tuple(sorted(map(_for_everyone, _notes(now)), key=lambda note: note.lab)),
        participants=round.participants.filter(state=Participant.State.ENROLLED).count(),
        points=at_points(scores),
        references=tuple(map(reference_data, now.references)),
        loops=tuple(loop_data(now.route, loop) for loop in round.loops.all()),
        groups=tuple(_groups(now, lines)),
        warnings=tuple(map(now.round.measurand.about, scores.warnings)),
        comments=round.comments,
        recommendations=round.recommendations,
        comments_until=today() + dt.timedelta(round.comment_days) if kind == Kind.DRAFT else None,
        amendment=_amendment(earlier, lines, reason, impact) if earlier else None,
        caveats=queries.caveats(queries.doubts(now)),
        circulation=_circulation(round),
    )


def _standards(round: Round) -> tuple[NamedStandard, ...]:
    return tuple(copy_of(NamedStandard, one.instrument) for one in round.standards.exclude(loops=None).distinct())


def names_in(round: Round, *texts: str) -> Iterator[Obstacle]:
    """Free text goes into the common report as it was typed, so it must name no participant."""
    for one in named_in(round, " ".join(texts)):
        yield Obstacle(_("The report's text names the participant “%(name)s”. Reword it.") % {"name": one.name})


def free_texts(now: Standing) -> list[str]:
    round = now.round
    own = [round.title, round.comments, round.recommendations, round.consensus_reason]
    return [
        *own,
        *(row["text"] for row in round.plan),
        *(one.grounds for one in now.exclusions),
        *round.loops.values_list("grounds", flat=True),
        *(one.answer for one in queries.caveats(queries.doubts(now))),
    ]


def telling_words(now: Standing) -> list[str]:
    """Capitalised words of the free texts that are part of just one participant's name."""
    names = Counter(
        word for one in now.round.participants.select_related("organisation") for word in set(words(one.name).split())
    )
    used = {word for text in free_texts(now) for word in re.findall(r"\w{3,}", text) if word[0].isupper()}
    return sorted(word for word in used if names[plain(word)] == 1)


def preview(round: Round, kind: Kind) -> bytes:
    """Made on the spot and not kept."""
    parts: dict[str, object] = {"standards": documents.named_standard(round)}
    if kind in (Kind.DRAFT, Kind.FINAL):
        refuse((now := Standing(round)).obstacles())
        parts = {"report": report_of(now, kind), "standards": _standards(round)}
    return document_pdf(documents.content_of(round, kind, round.language, None, **parts))


def _issue_own(now: Standing, common: RoundDocument, report: content.Report, approval: Approval) -> None:
    round, rows, standards = now.round, defaultdict(list), _standards(now.round)
    assert now.scores
    all_notes, doubts = list(_notes(now)), queries.doubts(now)
    for row in now.scores.rows:
        rows[row.result.lab].append(row)
    amendment = report.amendment if common.revision > 1 else None
    for participant in round.participants.filter(state=Participant.State.ENROLLED).select_related("organisation"):
        code = participant.code
        own_amendment = amendment and replace(
            amendment,
            replaces=f"{amendment.replaces}-{code}",
            changed=tuple(pair for pair in amendment.changed if any(line and line.lab == code for line in pair)),
        )
        notes = tuple(note for note in all_notes if note.lab == code)
        own = documents.content_of(
            round,
            Kind.OWN,
            participant.language,
            participant.organisation,
            standards=standards,
            report=content.Report(
                tuple(map(line_of, rows[code])),
                notes,
                report.participants,
                amendment=own_amendment,
                caveats=queries.caveats(doubts, code),
                circulation=report.circulation,
            ),
            own=content.Own(code, common.number, tuple(rows[code])),
        )
        own = replace(own, customer=replace(own.customer, name=participant.name))
        number = f"{common}-{code}"
        documents.keep(
            round, own, approval, number, common.revision, participant=participant, evaluation=now.evaluation
        )


def publish(
    user: Actor, round: Round, kind: Kind, approval: Approval, reason: str = "", impact: str = ""
) -> RoundDocument:
    """For the steps, inside their change. A final report comes with a confidential one for each participant."""
    now, revision = Standing(round), documents.next_revision(round, kind)
    refuse(names_in(round, reason, impact))
    report = report_of(now, kind, reason, impact)
    whole = documents.content_of(round, kind, round.language, report=report, standards=_standards(round))
    number = documents.number_of(round, kind, revision)
    common = documents.keep(round, whole, approval, number, revision, evaluation=now.evaluation)
    if kind == Kind.FINAL:
        _issue_own(now, common, report, approval)
    else:
        round.comments_until = report.comments_until
        round.save()
    documents.PRINT_ALL.enqueue(user, round)
    return common


def published(round: Round) -> RoundDocument | None:
    return round.documents.filter(kind__in=[Kind.DRAFT, Kind.FINAL]).defer("content_data").last()


def own_scores(participant: Participant) -> list[Score]:
    """As last published, whatever has been evaluated since."""
    report = published(participant.round) if participant.is_enrolled else None
    scores = report.evaluation.scores if report and report.evaluation else None
    return [row for row in scores.rows if row.result.lab == participant.code] if scores else []
