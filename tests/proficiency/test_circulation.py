import datetime as dt

import pytest
from django.core.exceptions import ValidationError

from laboratory.models import Laboratory, User, today
from lims import reminders
from lims.demo import jobs
from lims.demo.people import PASSWORD
from lims.demo.running import Running, add_laboratory, add_thermometer
from proficiency.models import Halt, Participant, Reference, Standard
from proficiency.services import custody, invitations, participants, rounds, stability, standards
from proficiency.services.evaluation import Standing
from records.errors import Refused
from records.services.files import Upload
from tests.proficiency.small import POINTS, Small, ago, on, rows
from tests.reading import page_text


def test_the_plan_is_fixed_by_a_second_person_and_a_revision_is_accepted_again(lab):
    running = Running(lab.cast, "T", POINTS, today())
    lab.authorise("coordinator", "rounds")
    with pytest.raises(Refused, match="another authorised person"):
        rounds.approve(lab.coordinator, running.round, password=PASSWORD)
    with pytest.raises(ValidationError, match="consensus_reason"):
        rounds.save_round(lab.coordinator, running.round, {"method": "algorithm-a"})

    small = Small(lab)
    with pytest.raises(Refused, match="plan is approved"):
        rounds.save_round(lab.coordinator, small.round, {"quantity": "error"})
    small.take(rounds.reopen_plan, reason="Another point")
    rounds.save_round(lab.coordinator, small.round, {"points": [{"nominal": t} for t in ("100", "0", "50")]})
    small.take(rounds.approve, rounds.open_enrolment, rounds.propose)
    assert small.round.point_names == ["0", "50", "100"]
    assert small.round.documents.filter(number__endswith="P2-ES").exists()
    with pytest.raises(Refused, match=r"first reference measurement.*has not accepted the revised protocol"):
        small.take(rounds.start)


def test_a_standard_is_accepted_only_within_the_criteria(lab):
    running = Running(lab.cast, "T", ["0", "900"], today(), resolution_limit="0.0001")
    running.take(rounds.approve)
    readings = [{"reading": x} for x in ("0.000", "0.011", "0.004")]
    values = {"round": running.round, "instrument": add_thermometer(lab.cast, "TS"), "characterisation": readings}
    candidate = standards.save_standard(lab.coordinator, Standard(), values)
    assert [one.what for one in standards.criteria(candidate) if not one.is_met] == [
        "Range",
        "Resolution",
        "Range of the readings",
    ]
    with pytest.raises(Refused, match="Range of the readings"):
        standards.accept(lab.coordinator, candidate)


def test_a_list_invites_all_or_none_and_reuses_accounts(lab):
    round = Small(lab).round
    table = (
        "Laboratorio;Correo;Idioma\nNuevo Uno;uno@example.com;español\nImaginary Testing Laboratory;more@example.com;\n"
    )
    with pytest.raises(ValidationError, match="Row 4: E-mail"):
        invitations.invite_list(lab.coordinator, round, Upload("l.csv", f"{table}Bad;nobody;\n".encode()))
    assert round.participants.count() == 3 and not User.objects.filter(email="uno@example.com").exists()
    new, known = invitations.invite_list(lab.coordinator, round, Upload("l.csv", table.encode()))
    assert (round.participants.count(), new.language, new.people[0].roles) == (4, "es", ["participant"])
    assert len(known.people) == 2
    with pytest.raises(ValidationError, match="already has an account"):
        invitations.invite(lab.coordinator, round, name="Impostor", email="uno@example.com")


def test_codes_are_new_each_round_and_unrelated_to_the_order(lab):
    others = [add_laboratory(lab.cast, f"Lab {n}") for n in range(12)]
    codes = []
    for code in ("TS-1", "TS-2"):
        running = Running(lab.cast, "T", POINTS, today())
        running.prepare(add_thermometer(lab.cast, code))
        codes.append([running.enrol(who).code for who in others])
    running.take(rounds.propose)
    travel = list(
        Participant.objects.filter(round=running.pk).order_by("visits__starts_on").values_list("code", flat=True)
    )
    assert all(first != second for first, second in zip(*codes, strict=True))
    assert len({tuple(travel), tuple(codes[1]), tuple(sorted(travel))}) == 3  # alike by chance once in 10⁸


def test_the_schedule_goes_around_absences_and_closes_up_when_one_leaves(lab):
    small = Small(lab, loop_size=2)
    participants.save_participant(lab.participant, small.a, {"absences": [{"first": ago(28), "last": ago(27)}]})
    small.start()
    assert small.order() == [(1, small.b), (1, small.a), (2, small.c)]
    assert [visit.starts_on for visit in small.route.pending] == [ago(30), ago(23), ago(9)]
    with on(29):
        participants.leave(lab.participant, small.a, reason="No time")
    assert small.order() == [(1, small.b), (1, small.c)]
    assert "your dates are" in small.c.people[0].notices.first().subject
    assert small.round.loops.count() == 1


def test_a_late_participant_moves_the_rest_and_is_reminded(lab):
    small = Small(lab).start()
    with on(29):
        small.hand_over("arrival", small.a)
    assert "Late" in page_text(lab.browser("coordinator").get(small.round.url("circulation")))
    assert "Imaginary Testing Laboratory: Send the travelling standard on" in str(
        reminders.due_for(lab.coordinator, today())
    )
    reminders.remind(Laboratory.current(), None, lambda percent: None)
    text = lab.participant.notices.get(topic="due").text
    assert "Send the travelling standard on" in text and "Submit the results" in text
    assert "TS-9" not in str(reminders.due_for(lab.quality, today()))  # it needs no calibration of its own
    small.take(rounds.replan)
    assert [visit.starts_on for visit in small.route.pending] == [ago(-1), ago(-8)]


def test_custody_has_no_gaps(lab):
    small = Small(lab).start()
    for direction, at in (("arrival", small.b), ("departure", small.a), ("departure", None)):
        with pytest.raises(Refused, match="do not show the travelling standard here"):
            small.hand_over(direction, at)
    for values, field in (({"day": ago(31)}, "day"), ({"day": ago(-1)}, "day"), ({"ice_reading": ""}, "ice_reading")):
        with pytest.raises(ValidationError, match=field):
            small.hand_over("arrival", small.a, **values)
    small.hand_over("arrival", small.a)
    with pytest.raises(Refused):  # a double click
        small.hand_over("arrival", small.a)
    with pytest.raises(Refused, match="have not had the standard"):
        small.take(rounds.end_circulation)


def test_a_slip_in_a_hand_over_is_corrected_within_its_neighbours(lab):
    small = Small(lab).start()
    small.visit(small.a, 20, "0.7")
    arrival = small.a.handovers.first()
    for day, cause in ((ago(31), "precedes"), (ago(19), "follows")):
        with pytest.raises(ValidationError, match=cause):
            custody.correct_handover(lab.coordinator, arrival, {"day": day}, reason="A slip")
    assert custody.correct_handover(lab.coordinator, arrival, {"day": ago(22)}, reason="A slip").day == ago(22)
    with pytest.raises(ValidationError, match="away from the reference laboratory"):
        small.measure(rows("0.7"))
    participants.leave(lab.participant2, small.b, reason="No time")
    assert "which has since left the round" in page_text(lab.browser("coordinator").get(small.round.url("detail")))


def test_a_failed_ice_check_halts_until_decided_and_is_then_the_new_level(lab):
    small = Small(lab).start()
    small.hand_over("arrival", small.a, ice_reading="0.018")  # 0.030 from −0.012: on the limit
    small.hand_over("departure", small.a)
    assert not Halt.objects.exists()
    small.ice = "0.019"
    small.hand_over("arrival", small.b)
    with pytest.raises(Refused, match="halted"):
        small.hand_over("departure", small.b)
    custody.decide_halt(lab.coordinator, Halt.objects.get(ice_change="0.031"), decision="continue", reason="Small")
    small.hand_over("departure", small.b)
    assert (small.route.halt, small.route.awaited.participant) == (None, small.c)


def test_a_damaged_standard_is_recalled_and_replaced_and_its_loop_repeated(lab):
    small = Small(lab).start()
    small.visit(small.a, 28, "0.741", "0.821")
    with on(26):
        small.hand_over("arrival", small.b, condition="damaged", ice_reading="", remarks="Bent")
        custody.decide_halt(lab.coordinator, Halt.objects.get(), decision="recall", reason="Bent")
        assert (
            "Example Thermometry"
            in lab.api("participant2").get(f"/api/v1/participants/{small.b.pk}/dates/").json()["send_to"]
        )
        small.hand_over("departure", small.b, condition="damaged", ice_reading="", remarks="Bent")
        assert small.route.halt is None  # the damage is known
        small.hand_over("arrival", condition="damaged", ice_reading="", remarks="Bent")
        standards.replace(lab.coordinator, small.add_standard(add_thermometer(lab.cast, "TS-10")), reason="Bent")
        first = small.round.loops.first()
        with pytest.raises(ValidationError, match="reference measurement before it and one after"):
            stability.judge(lab.coordinator, first, decision="accepted", reason="Hope")
        stability.judge(lab.coordinator, first, decision="repeated", reason="No closing measurement")
        assert small.order() == [(2, small.a), (2, small.b), (2, small.c)]
        with pytest.raises(Refused, match="first reference measurement"):
            small.hand_over("departure")
        small.measure(rows("0.100", "0.200", U="0.030"))
        small.hand_over("departure")
    for days, one in ((20, small.a), (18, small.b), (16, small.c)):
        small.visit(one, days, "0.110", "0.150")
    small.come_home(values=("0.100", "0.200"))
    small.score()
    assert [row.En for row in Standing(small.round).scores.rows] == pytest.approx([0.2, -1.0] * 3)
    assert small.a.submissions.count() == 2


def test_an_unstable_loop_needs_a_reason_and_a_void_one_is_not_scored(lab):
    small = Small(lab, loop_size=2).start()
    small.visit(small.a, 28, "0.741")
    small.visit(small.b, 26, "0.741")
    small.come_home(24)
    with on(23):
        small.hand_over("departure")
    small.visit(small.c, 20, "0.741")
    small.come_home(18, ("0.7310", "0.8000"))
    last = small.round.loops.last()
    assert str(stability.stability(small.route, last).largest) == "-0.0310"
    with pytest.raises(ValidationError, match="reason"):
        stability.judge(lab.coordinator, last, decision="accepted")
    stability.judge(lab.coordinator, last, decision="void", reason="Knocked")
    small.score()
    assert {row.result.lab for row in Standing(small.round).scores.rows} == {small.a.code, small.b.code}

    middle = small.round.references.all()[1]
    standards.save_reference(lab.coordinator, middle, {"results": rows("0.9", "0.9")}, reason="Misread")
    with pytest.raises(Refused, match=r"Judge the stability of Loop 1.*Evaluate the round"):
        small.take(rounds.publish_draft)


@pytest.mark.parametrize(("quantity", "sign"), [("correction", -1), ("error", 1)])
def test_our_own_certificate_gives_a_reference_in_the_rounds_sign(lab, quantity, sign):
    small = Small(lab, quantity=quantity)
    standard = small.round.standard
    job = jobs.open_job(lab.cast, lab.equipment, standard.instrument, jobs.DIRECT_POINTS)
    certificate = lab.issue(jobs.measure(lab.cast, job, 0.5, 0.001))
    reference = standards.save_reference(
        lab.coordinator, Reference(), {"standard": standard, "certificate": certificate}
    )
    assert [float(row["value"]) for row in reference.results] == pytest.approx([sign * 0.5, sign * 0.6], abs=0.004)
    assert reference.measured_on == today()
    with pytest.raises(ValidationError, match="made a reference measurement"):
        invitations.invite(lab.coordinator, small.round, staff_member=lab.technician)


def test_coverage_of_the_scope_by_our_own_participation(lab):
    api = lab.api("quality")
    common = {
        "provider": "P",
        "title": "T",
        "provider_assessment": "Accredited",
        "lower_celsius": "0",
        "upper_celsius": "1",
    }
    result = {"nominal": "0.01", "value": "0.006", "U": "0.004", "assigned": "0", "assigned_U": "0.003"}
    made = api.post(
        "/api/v1/own-participation/", common | {"day": ago(9), "results": [result | {"fixed_point": "TPW"}]}
    ).json()
    assert (made["scores"][0]["En"], made["scores"][0]["satisfactory"]) == (pytest.approx(1.2), False)
    api.post(
        "/api/v1/own-participation/",
        common | {"day": today() - dt.timedelta(1500), "results": [result | {"value": "0"}]},
    )
    standings = [line["standing"] for line in api.get("/api/v1/own-participation/plan/").json()]
    assert (standings.count("unsatisfactory"), "lapsed" in standings, "never" in standings, "covered" in standings) == (
        1,
        True,
        True,
        False,
    )
    assert "Unsatisfactory" in page_text(lab.browser("auditor").get("/own-participation/plan/"))
    assert any("Plan an intercomparison" in due.what for due in reminders.due_for(lab.quality, today()))


def test_a_reference_takes_its_own_days_rows_from_a_table_of_several(lab):
    table = f"date,point,value,U\n{ago(30)},0,0.1,0.03\n{ago(2)},0,0.2,0.03\n{ago(2)},100,0.3,0.03\n"
    given = {"laboratory": "L", "certificate_number": "N", "measured_on": ago(2), "table": Upload("r", table.encode())}
    kept = standards.save_reference(lab.coordinator, Reference(), given | {"standard": Small(lab).round.standard})
    assert [row["value"] for row in kept.results] == ["0.2", "0.3"]
