"""What each tab of a round shows. Only those who run the round see them."""

from collections.abc import Iterator
from typing import Any

from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from laboratory.models import Act, today
from laboratory.services.authorisations import is_authorised
from proficiency.content import at_points, line_of
from proficiency.models import Participant, Remark, Round, Standard
from proficiency.models.round import COORDINATORS
from proficiency.plan import TOPICS
from proficiency.plan import texts as plan_texts
from proficiency.presentation import circulation, scores, stability, wording
from proficiency.route import Route
from proficiency.services import custody, documents, names, order, reports, rounds, schedule, standards
from proficiency.services.evaluation import EVALUATE, OUTDATED, Standing
from proficiency.services.stability import judge, to_judge
from proficiency.services.submissions import is_first, latest, submitted, unsent_changes
from proficiency.views.portal import documents_table, handover_action, participant_status, remarks_table
from records.access import Actor, holds
from records.localisation import sentences
from records.models import Record
from records.services.editing import R
from records.services.steps import Step
from ui import display

State = Round.State
Context = dict[str, Any]


def _adding(user: Actor, round: Round, label: str, kind: str) -> list[tuple[str, str]]:
    return [(label, f"{reverse(f'{kind}-add')}?round={round.pk}")] * (
        holds(user, COORDINATORS) and not round.cancelled_on
    )


def _step_button(user: Actor, record: R, step: Step[R]) -> str:
    is_offered = holds(user, step.roles) and step.applies_to(record)
    return display.button(step.label, record.url(step.name), record) if is_offered else ""


def _edit_button(user: Actor, record: Record) -> str:
    return (
        display.button(_("Edit"), record.url("edit"), record)
        if holds(user, COORDINATORS) and not record.frozen()
        else ""
    )


def _custody_notes(user: Actor, route: Route) -> Iterator[tuple[str, str]]:
    if route.round.is_in(State.CIRCULATION):
        yield "busy", _("Travelling standard") + f" {route.round.standard}. {circulation.whereabouts(route)}"
    if halt := route.halt:
        text = _("The circulation is halted.") + f" {circulation.halt_cause(halt)} "
        yield "bad", display.joined(text, _step_button(user, halt, custody.decide_halt))


def unsent_notes(round: Round) -> list[tuple[str, str]]:
    changing = _("%(name)s has not submitted the change that was allowed. Until it does, any earlier version counts.")
    late = _("%(name)s was let in late, and has not submitted its results.")
    by_code = round.is_in(*names.EVALUATING, *Round.PUBLISHED) and names.is_coded()
    return [
        (
            "warn",
            (late if (own := latest(one)) and is_first(own) else changing)
            % {"name": one.code if by_code else one.name},
        )
        for one in unsent_changes(round)
    ]


def overview(user: Actor, round: Round) -> Context:
    route, design = Route(round), documents.design_of(round)
    counts = {
        "invited": round.participants.count(),
        "enrolled": round.participants.filter(state=Participant.State.ENROLLED).count(),
        "submitted": len(submitted(route)),
    }
    facts = display.pairs(
        (_("Coordinator"), round.coordinator),
        (_("Participants"), _("%(invited)s invited, %(enrolled)s enrolled, %(submitted)s with results") % counts),
        (_("Travelling standard"), round.standard and display.link(round.standard.instrument)),
        *wording.design_facts(design, ("quantity", "method", "sigma_pt", "starts_on")),
        (_("Comments until"), round.comments_until),
        (_("Cancelled on"), round.cancelled_on),
    )
    remarks = Remark.objects.filter(participant__round=round).select_related("participant", "answered_by")
    return {
        **({"queries": []} if round.state in (State.FINAL, State.CLOSED) else {}),  # the scores' tab keeps them
        "steps": [rounds.cancel, rounds.reopen_plan, rounds.make_pdfs],
        "notes": list(_custody_notes(user, route)),
        "works": [(documents.printing(round), _("Making the PDFs"))],
        "panels": [
            display.panel(round.title, facts),
            display.panel(_("Documents"), documents_table(round.documents.filter(participant=None))),
            display.panel(_("Comments and appeals"), remarks_table(user, remarks, with_sender=True)),
        ],
    }


def plan(user: Actor, round: Round) -> Context:
    design = documents.design_of(round)
    topics = [(f"{t.letter}) {t.title}" if t.letter else t.title, design.plan[key]) for key, t in TOPICS.items()]
    rules = map(display.paragraph, [wording.assigned_text(design), *wording.scoring_texts(design)])
    previews = [(_("Preview the protocol"), "protocol"), (_("Preview the instructions"), "instructions")]
    actions = [(label, f"{round.url('preview')}?kind={kind}") for label, kind in previews if round.is_in(State.DESIGN)]
    return {
        "steps": [rounds.reopen_plan],
        "panels": [
            display.panel(_("Design"), display.pairs(*wording.design_facts(design)), "", *actions),
            display.panel(_("Assigned values and scores"), display.joined(*rules)),
            display.panel(_("Plan"), display.pairs(*topics)),
        ],
    }


def _standard_panel(user: Actor, standard: Standard) -> str:
    met, missed = display.badge(_("Met"), "good"), display.badge(_("Not met"), "bad")
    rows = [(one.what, one.wanted, one.found, met if one.is_met else missed) for one in standards.criteria(standard)]
    if standard.round.standard_id == standard.pk:
        status = display.badge(_("In use"), "good")
    else:
        status = display.badge(
            pgettext("loop or standard", "Accepted") if standard.accepted_on else _("Candidate"), "quiet"
        )
    known = ", ".join(map(str, standards.known_to(standard))) if not standard.round.is_published else ""
    warning = _("The participants of %(rounds)s know this standard's corrections. Offset it, or use another.")
    buttons = [
        _edit_button(user, standard),
        *(_step_button(user, standard, s) for s in (standards.accept, standards.replace)),
    ]
    content = display.joined(
        display.paragraph(known and warning % {"rounds": known}, "note note-warn"),
        display.table([_("Criterion"), _("Required"), _("Found"), ""], rows, is_full=False),
        display.paragraph(" "),
        display.pairs(*display.facts(standard, ["characterisation", "notes", "accepted_on"])),
        display.joined(*buttons, separator=" "),
    )
    return display.panel(display.joined(display.link(standard.instrument), " ", status), content)


def standard(user: Actor, round: Round) -> Context:
    route, limit, unit = Route(round), round.stability_limit, round.measurand.symbol
    references = list(round.references.select_related("standard__instrument", "certificate"))
    listed = [
        (
            one.measured_on,
            one.standard,
            one.laboratory,
            display.link(one.certificate) if one.certificate else one.certificate_number,
            display.badge(_("Entered by mistake"), "quiet") if one.is_void else "",
            _edit_button(user, one),
        )
        for one in references
    ]
    measurements = display.joined(
        display.table([_("Date"), _("Travelling standard"), _("Measured by"), _("Certificate"), "", ""], listed),
        listed and display.paragraph(f"{round.quantity_label}, ± U", "help mt-3 mb-0"),
        stability.references_table(
            [reports.reference_data(one) for one in references if not one.is_void], round.point_names, unit
        ),
    )
    loops = [(loop, reports.loop_data(route, loop)) for loop in round.loops.select_related("standard__instrument")]
    rows = [[*stability.loop_cells(data, limit), loop.grounds, _step_button(user, loop, judge)] for loop, data in loops]
    judged = display.joined(
        display.table([*stability.loop_headings(unit), _("Reason"), ""], rows, (2,)),
        *stability.stability_plots([data for _loop, data in loops], limit, unit),
    )
    has_several = holds(user, COORDINATORS) and len(to_judge(route)) > 1
    candidates, texts = list(round.standards.select_related("instrument")), plan_texts(round.plan, round.measurand)
    return {
        "steps": [],
        "extra_actions": _adding(user, round, _("Add a candidate"), "standard") * (not round.is_published),
        "notes": [] if candidates else [("busy", _("Add an instrument as a candidate, with its characterisation."))],
        "panels": [
            display.panel(
                _("Stability"), judged, "", *[(_("Judge all the loops"), round.url("judge-loops"))] * has_several
            ),
            *(_standard_panel(user, one) for one in candidates),
            (
                candidates
                and display.panel(
                    _("Reference measurements"),
                    measurements,
                    _("One is needed before the first loop, and one after each."),
                    *_adding(user, round, _("Add a reference measurement"), "reference"),
                )
            )
            or "",
            display.panel(
                _("Packing and handling"),
                display.pairs(*((TOPICS[key].title, texts[key]) for key in ("packing", "handling"))),
            ),
        ],
    }


def participants(user: Actor, round: Round) -> Context:
    route, day, rows = Route(round), today(), []
    given = submitted(route)
    own_reports = {one.participant_id: one for one in round.documents.exclude(participant=None).defer("content_data")}
    covered = set(names.covered(user).filter(round=round).values_list("pk", flat=True))
    everyone = list(round.participants.select_related("organisation", "staff_member"))
    for one in sorted(everyone, key=lambda one: one.name) if covered else everyone:
        visit, submission, report = route.stays.get(one.pk), given.get(one.pk), own_reports.get(one.pk)
        results = ""
        if submission:
            results = display.badge(_("Submitted"), "good")
        elif visit and route.arrived(visit) and one.is_enrolled:
            due = route.results_due(visit)
            results = display.badge(_("Due on %(day)s") % {"day": display.text(due)}, "bad" if due < day else "busy")
        pdf = format_html('<a href="{}">PDF</a>', report.url("pdf")) if report and report.pdf_id else ""
        who = (_("Withheld"), one.name) if one.pk in covered else (one.code, display.link(one, one.name))
        rows.append((*who, participant_status(one), visit and visit.starts_on, results, pdf))
    may_invite = holds(user, COORDINATORS) and round.is_in(*Round.ENROLLING)
    actions = [(_("Invite one"), round.url("invite")), (_("Invite from a spreadsheet"), round.url("invite-list"))]
    headings = [_("Code"), _("Participant"), _("Status"), _("Stay begins"), _("Results"), _("Report")]
    empty = _("Nobody has been invited yet.") if may_invite else _("Participants are invited once enrolment is open.")
    return {
        "steps": [names.uncover] * bool(covered),
        "notes": unsent_notes(round),
        "panels": [display.panel(_("Participants"), display.table(headings, rows), empty, *actions * may_invite)],
    }


def travel(user: Actor, round: Round) -> Context:
    route = Route(round)
    notes = list(_custody_notes(user, route))
    if round.is_in(State.SCHEDULE, State.CIRCULATION):
        text = _("%(name)s has no dates that suit it. Plan again.")
        notes += [("warn", text % {"name": one.name}) for one in schedule.clashes(route)]
    halts = [
        (circulation.halt_cause(one), one.get_decision_display(), one.grounds)
        for one in round.halts.exclude(decision="")
    ]
    handovers = round.handovers.select_related("participant__organisation").order_by("-id")
    may_act = holds(user, COORDINATORS)
    visit = route.held or route.awaited
    elsewhere = handover_action(route, visit.participant) if visit and may_act else []
    return {
        "steps": [rounds.replan],
        "notes": notes,
        "own_actions": handover_action(route, None) * may_act,
        "panels": [
            display.panel(
                _("Schedule"),
                circulation.schedule_html(route),
                _("It is proposed once the participants have enrolled."),
                *[(_("Set the order and the loops"), round.url("order"))]
                * (may_act and not any(order.obstacles(route))),
            ),
            display.panel(_("Halts"), display.table([_("Cause"), _("Decision"), _("Reason")], halts)),
            display.panel(
                _("Custody"),
                circulation.handovers_table(handovers, with_place=True, may_correct=may_act),
                "",
                *((_("For the participant: %(step)s") % {"step": label}, url) for label, url in elsewhere),
            ),
        ],
    }


def _label(known: names.Names, one: Participant) -> str:
    return display.link(one, f"{one.code} · {one.name}") if known.shows(one) else one.code


def _score_panels(user: Actor, now: Standing) -> Iterator[str]:
    round, found, unit = now.round, now.scores, now.round.measurand.symbol
    assert found
    lines, points = list(map(line_of, found.rows)), at_points(found)
    known = names.Names(user, round)
    labels = {one.participant.code: _label(known, one.participant) for one in now.submissions}
    kind = "final" if round.is_published else "draft"
    yield display.panel(
        _("En of every laboratory"),
        display.joined(display.paragraph(scores.tally(lines)), scores.en_map(lines, round.point_names, labels, unit)),
        "",
        (_("Export CSV"), f"{round.url('scores')}?export=csv"),
        (_("Preview the report"), f"{round.url('preview')}?kind={kind}"),
    )
    warnings = (
        display.paragraph(text, "note note-warn") for text in sentences(map(round.measurand.about, found.warnings))
    )
    yield display.panel(_("Range of the assigned values"), scores.assigned_table(points, unit))
    yield display.panel(
        _("Statistics of the differences"), display.joined(*warnings, scores.statistics_table(points, unit))
    )
    for point in scores.by_point(lines, points, unit):
        table = format_html('<details class="fold"><summary>{}</summary>{}</details>', _("Values"), point.table)
        yield display.panel(point.title, display.joined(*point.plots, display.paragraph(point.off_scale), table))


def scoring(user: Actor, round: Round) -> Context:
    now, work, notes = Standing(round), EVALUATE.latest(round), unsent_notes(round)
    is_reached = round.state == State.SCORING or round.is_published
    report = reports.published(round)
    if not is_reached:
        notes.append(("busy", _("The round is scored once its results are closed and its loops are judged.")))
    elif now.evaluation is None and not (work and work.is_pending):
        notes.append(("warn", _("There are no scores for the results as they stand. Evaluate the round.")))
    elif now.is_outdated:
        notes.append(("warn", str(OUTDATED)))
    elif report and now.evaluation and report.evaluation_id != now.evaluation.pk:
        notes.append(
            (
                "warn",
                _(
                    "These scores are newer than %(number)s, which is what the participants see. An authorised person "
                    "can publish them."
                )
                % {"number": report},
            )
        )
    notes += [("bad", text) for text in sentences(now.evaluation.problems if now.evaluation else [])]
    excluded = [
        (
            one.participant.code,
            scores.celsius(one.nominal, round.measurand.symbol) if one.nominal else _("Every point"),
            one.is_scored,
            display.joined(one.grounds, one.is_void and display.badge(_("Entered by mistake"), "quiet"), separator=" "),
            _edit_button(user, one),
        )
        for one in round.exclusions.select_related("participant")
    ]
    panels = list(_score_panels(user, now)) if now.scores and now.scores.rows else []
    exclusions = display.table([_("Laboratory"), _("Point"), _("Scored"), _("Reason"), ""], excluded)
    known, headings = names.Names(user, round), [_("Laboratory"), _("Person"), _("Date"), _("Reason")]
    uncovered = [
        (_label(known, one.participant), one.person, one.created_at, one.grounds)
        for one in round.uncoverings.select_related("participant", "person")
    ]
    texts = display.facts(round, ["comments", "recommendations"])
    panels[1:1] = [
        display.panel(
            _("Exclusions"),
            exclusions,
            _("There are none.") * is_reached,
            *_adding(user, round, _("Exclude results"), "exclusion"),
        ),
        display.panel(_("Text of the report"), (texts and display.pairs(*texts)) or ""),
        display.panel(_("Uncovered names"), display.table(headings, uncovered)),
    ]
    steps = [
        names.uncover,
        rounds.write,
        *[rounds.amend] * is_authorised(user, Act.ROUNDS, today()),
        *[rounds.evaluate] * (now.evaluation is None or now.is_outdated),
    ]
    return {"steps": steps, "notes": notes, "works": [(work, _("Evaluating"))], "panels": panels, "has_queries": True}
