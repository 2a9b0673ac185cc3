"""What a participant's page shows. Nothing here may tell of another participant, or of an unpublished value."""

from collections.abc import Iterable, Iterator
from typing import Any

from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.utils.html import format_html
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from laboratory.models import Laboratory, Language
from metrology.proficiency.scoring import as_printed
from proficiency import plan
from proficiency.forms import HandoverForm
from proficiency.models import Handover, Participant, Remark, Round, RoundDocument, Submission
from proficiency.presentation import circulation, scores, wording
from proficiency.route import Route
from proficiency.services import collusion, custody, remarks, reports, submissions
from proficiency.services.participants import coordinates, may_enrol, require_own
from records.access import Actor, holds, require
from records.errors import refuse
from records.localisation import figure
from ui import display
from ui.pages import Pages, actor
from ui.plots import Band, Mark, plot
from ui.views.submission import posted, submit

Direction = Handover.Direction


def participant_status(participant: Participant) -> str:
    if participant.is_enrolled and participant.round.is_published:
        return display.badge(participant.round.get_state_display(), "good")
    tone = {"invited": "warn", "enrolled": "good", "left": "quiet"}[participant.state]
    return display.badge(participant.get_state_display(), tone)


def documents_table(documents: QuerySet[RoundDocument]) -> str:
    own = list(documents.defer("content_data").order_by("-id"))
    latest = {one.kind: one.revision for one in reversed(own)}

    def standing(one: RoundDocument) -> str:
        if one.revision < latest[one.kind] or (one.kind == one.Kind.DRAFT and one.Kind.FINAL in latest):
            return display.badge(_("Replaced"), "quiet")
        return "" if one.pdf_id else display.badge(_("Making the PDF"), "busy")

    rows = [
        (
            format_html('<a href="{}">{}</a>', one.url("pdf"), one.get_kind_display())
            if one.pdf_id
            else one.get_kind_display(),
            one.number,
            Language(one.language).label,
            one.created_at,
            standing(one),
        )
        for one in own
    ]
    return display.table([_("Document"), _("Number"), _("Language"), _("Date"), ""], rows)


def remarks_table(user: Actor, own: Iterable[Remark], with_sender: bool = False) -> str:
    def answer(one: Remark) -> str:
        if one.answer:
            return display.paragraph(f"{one.answer}\n{one.answered_by}", "m-0")
        may_answer = (
            remarks.answer.applies_to(one) and holds(user, remarks.ANSWERERS) and not one.participant.is_own(user)
        )
        return (
            display.button(pgettext("verb", "Answer"), one.url("answer"), one)
            if may_answer
            else display.badge(_("Waiting"), "busy")
        )

    def entry(one: Remark) -> str:
        head = display.link(one) if with_sender else one.get_kind_display()
        said = display.pairs((_("Date"), one.created_at), (_("Text"), one.text), (_("Answer"), answer(one)))
        return format_html("<h3>{}</h3>{}", head, said)

    return display.joined(*map(entry, own))


def _handover_label(direction: str, is_home: bool) -> str:
    if is_home:
        return _("Record its return") if direction == Direction.ARRIVAL else _("Send the standard out")
    return _("Confirm receipt") if direction == Direction.ARRIVAL else _("Confirm dispatch")


def handover_action(route: Route, participant: Participant | None) -> list[tuple[str, str]]:
    direction = custody.direction_at(route, participant)
    if direction is None or (direction == Direction.DEPARTURE and route.halt):
        return []
    return [(_handover_label(direction, participant is None), (participant or route.round).url("hand-over"))]


def _send_to(route: Route, user: Actor) -> str:
    address = circulation.forwarding_address(route, coordinates(user, route.round))
    return address or _("The coordinator will arrange the transport.")


def hand_over(request: HttpRequest, pages: Pages[Participant] | Pages[Round], pk: int) -> HttpResponse:
    """At a participant, or at a round's reference laboratory."""
    user, place = actor(request), pages.get(request, pk)
    require(user, place.writers)
    participant = place if isinstance(place, Participant) else None
    if participant:
        require_own(user, participant)
    round = place.round if isinstance(place, Participant) else place
    route = Route(round)
    direction = custody.direction_at(route, participant)
    if request.method != "POST":
        refuse(custody.handover_obstacles(route, participant, direction))
    form = HandoverForm(*posted(request), user=user, instance=Handover(direction=direction or ""))
    back = participant.get_absolute_url() if participant else round.url("circulation")

    def save() -> str:
        custody.hand_over(user, place, form.values())
        messages.success(request, _("The hand-over is recorded."))
        return back

    texts, label = plan.texts(round.plan, round.measurand), _handover_label(direction or "", participant is None)
    context = {
        "title": f"{label}: {round}",
        "summary": display.pairs(
            (_("Send it to"), direction == Direction.DEPARTURE and not route.halt and _send_to(route, user)),
            *((plan.TOPICS[key].title, texts[key]) for key in ("packing", "handling")),
        ),
        "crumb": (str(place), back),
        "back": back,
        "button": label,
    }
    return submit(request, form, save, context)


def _next_step(route: Route, participant: Participant) -> tuple[str, str] | None:
    round, direction = route.round, custody.direction_at(route, participant)
    visit, latest = route.stays.get(participant.pk), submissions.latest(participant)
    if round.cancelled_on:
        return "warn", _("The round is cancelled.")
    if direction == Direction.DEPARTURE and route.halt:
        return "bad", _("The circulation is halted. Keep the standard until the coordinator has decided.")
    if may_enrol(participant):
        return "busy", _("Please read the protocol, and then enrol or decline.")
    if not participant.is_enrolled:
        return None
    if visit and visit.loop.is_discarded:
        return "warn", _("The travelling standard cannot be relied on for the time of your stay.")
    if round.is_published:
        return None
    if direction == Direction.ARRIVAL:
        return "busy", _(
            "The travelling standard is on its way to you. Confirm its receipt on the day that it arrives."
        )
    if latest and not latest.submitted_at and latest.visit.submissions.count() > 1:
        return "warn", _("Your change is a draft. Until you submit it, your earlier results count.")
    if latest and not latest.submitted_at:
        return "warn", _("Your results are a draft. They count only once you submit them.")
    if latest:
        return "good", _("Your results are in. Your scores will be here when the draft report is published.")
    if visit and route.arrived(visit):
        return "busy", _("Calibrate the standard, send it on, and submit your results.")
    return "busy", _("You are enrolled. You will be told your dates, and when the standard is on its way.")


def dates_of(route: Route, participant: Participant) -> dict[str, object]:
    """None until the circulation starts, since a proposal may change."""
    has_started = route.round.state not in (Round.State.DESIGN, *Round.PREPARING)
    visit = route.stays.get(participant.pk) if has_started else None
    holds_it = custody.direction_at(route, participant) == Direction.DEPARTURE and not route.halt
    return {
        "starts_on": visit and visit.starts_on,
        "ends_on": visit and visit.ends_on,
        "results_due": visit and route.results_due(visit),
        "next_hand_over": custody.direction_at(route, participant),
        "send_to": circulation.forwarding_address(route) if holds_it else None,
    }


def _submission_panel(one: Submission, is_standing: bool) -> str:
    if not one.submitted_at:
        status = display.badge(_("Draft"), "warn")
    else:
        status = display.badge(_("Submitted"), "good") if is_standing else display.badge(_("Replaced"), "quiet")
    file = one.certificate and format_html('<a href="{}">{}</a>', one.url("certificate"), one.certificate.name)
    content = display.pairs(
        *display.facts(one, ["measured_on", "method", "results", "remarks"]),
        (_("Late submission accepted") if submissions.is_first(one) else _("Reason for the change"), one.change_reason),
        (_("Certificate"), file),
        (_("Submitted"), one.submitted_at and f"{display.text(one.submitted_at)} · {one.submitted_by}"),
    )
    title = display.joined(_("Results, version %(number)s") % {"number": one.number}, " ", status)
    return display.panel(title, content, "", *[(_("Receipt"), one.url("receipt"))] * bool(one.submitted_at))


def _history_panel(user: Actor, participant: Participant) -> str:
    same = Participant.visible_to(user).filter(
        organisation=participant.organisation_id, staff_member=participant.staff_member_id
    )
    scored = [
        (one, own) for one in same.select_related("round").order_by("round_id") if (own := reports.own_scores(one))
    ]
    if all(one == participant for one, _own in scored):
        return ""
    rows = [
        (
            display.link(one),
            one.round.starts_on,
            scores.tally(own),
            figure(as_printed(max(abs(row.En or 0) for row in own))),
        )
        for one, own in scored
    ]
    marks = [
        Mark(at, row.En or 0, tone="good" if row.satisfactory else "bad")
        for at, (_one, own) in enumerate(scored)
        for row in own
    ]
    band = Band([(-0.7, -1, 1), (len(scored) - 0.3, -1, 1)], "|En| ≤ 1")
    drawn = plot(_("Round"), "En", marks=marks, band=band, names=[str(one.round) for one, _own in scored])
    table = display.table([_("Round"), _("Date"), _("Results"), _("Largest |En|")], rows, (3,))
    return display.panel(_("Across the rounds"), display.joined(table, drawn))


def _described(round: Round) -> str:
    """Its kind, and nothing by which it could be told from another."""
    if not round.standard:
        return ""
    own = round.standard.instrument
    facts = display.facts(own, ["resolution", "length_mm"])
    return " · ".join(filter(None, [f"{own.manufacturer} {own.model}".strip(), *(f"{a} {b}" for a, b in facts)]))


def _undertaking(participant: Participant) -> tuple[str, str]:
    label, person = _("Undertaking against collusion"), participant.undertaken_by
    if person is None:
        return label, display.badge(_("Not given"), "warn" if collusion.is_required() else "quiet")
    who = person.name if participant.is_own(person) else _("Entered by %(name)s") % {"name": person.name}
    return label, display.paragraph(
        f"{participant.undertaking}\n{display.text(participant.undertaken_on)} · {who}", "m-0"
    )


def panels(user: Actor, route: Route, participant: Participant) -> Iterator[str]:
    round, dates = participant.round, dates_of(route, participant)
    if (visit := route.stays.get(participant.pk)) and route.left(visit):
        dates |= {"starts_on": route.arrived(visit), "ends_on": route.left(visit)}
    unit = round.measurand.symbol
    if own := reports.own_scores(participant):
        content = display.joined(
            display.paragraph(scores.tally(own)), scores.own_table(own, unit), scores.own_plot(own, unit)
        )
        yield display.panel(_("Scores"), content)
    yield display.panel(
        round.title,
        display.pairs(
            (_("Participant"), participant.name),
            (_("Confidential code"), participant.code),
            (_("Phase"), round.get_state_display()),
            (_("Travelling standard"), _described(round)),
            (_("Points"), wording.points_text(round.point_names, unit)),
            (_("Air temperature"), round.air_celsius and f"{figure(round.air_celsius)} °C"),
            (_("Participants report"), round.quantity_label),
            (
                _("Your dates"),
                dates["starts_on"] and f"{display.text(dates['starts_on'])} – {display.text(dates['ends_on'])}",
            ),
            (_("First stay begins"), not dates["starts_on"] and round.starts_on),
            (_("Results are due on"), dates["results_due"]),
            (_("Send it to"), dates["send_to"] is not None and _send_to(route, user)),
            (_("Comments until"), round.comments_until),
            (
                _("Coordinator"),
                display.joined(
                    round.coordinator.name, round.coordinator.email or Laboratory.current().email, separator=" · "
                ),
            ),
        ),
    )
    documents = RoundDocument.visible_to(user).filter(round=round)
    documents = documents.filter(participant=None) | documents.filter(participant=participant)
    in_another_language = documents.filter(kind__in=["protocol", "instructions"]).exclude(language=participant.language)
    yield display.panel(_("Documents"), documents_table(documents.exclude(pk__in=in_another_language)))
    yield display.panel(_("Comments and appeals"), remarks_table(user, participant.remarks.all()))
    standing = submissions.submitted(route).get(participant.pk)
    for one in participant.submissions.order_by("-id"):
        yield _submission_panel(one, one == standing)
    yield display.panel(_("Hand-overs"), circulation.handovers_table(participant.handovers.all()))
    if participant.is_enrolled:
        names = ["shipping_address", "shares_address", "absences", "capabilities"]
        yield display.panel(
            _("Enrolment"), display.pairs(*display.facts(participant, names), _undertaking(participant))
        )
    yield _history_panel(user, participant)


def page(user: Actor, participant: Participant) -> dict[str, Any]:
    route = Route(participant.round)
    note = _next_step(route, participant)
    notes = [note] if note else []
    if collusion.is_awaited(participant) and collusion.is_required() and not submissions.latest(participant):
        notes.append(("warn", _("Results can be submitted only once the undertaking against collusion is given.")))
    return {"route": route, "notes": notes, "panels": list(panels(user, route, participant))}
