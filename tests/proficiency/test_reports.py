"""A report says what bears on its scores, and only what is true."""

import msgspec
import pytest
from django.core.exceptions import ValidationError

from audits.services.walks.round import RoundWalk
from laboratory.models import Laboratory, Rule, today
from lims.calculators.scores import score
from lims.demo.running import add_thermometer
from metrology.messages import InputError
from metrology.proficiency.scoring import evaluate
from proficiency.models import Evaluation
from proficiency.services import participants, reports, rounds, stability, standards, submissions
from proficiency.services.due import due_in_rounds
from proficiency.services.evaluation import Standing
from proficiency.services.signing import QUERIES
from records.changes import change
from records.errors import Refused
from records.services.work import perform_queued
from tests.proficiency.small import Small, ago, on, rows
from tests.proficiency.test_confidentiality import readable
from tests.proficiency.test_results import text_of
from tests.reading import page_text, send


def turn_off(*rules):
    laboratory = Laboratory.current()
    laboratory.rules_on = [rule for rule in laboratory.rules_on if rule not in rules]
    laboratory.save()


def scored(lab, results=None, home=("0.7310", "0.8310"), **design):
    """`results` are those of `b`, which with none sends nothing."""
    small = Small(lab, **design).start()
    small.visit(small.a, 25, "0.741", "0.821")
    with on(20):
        small.hand_over("arrival", small.b)
        if results:
            small.report(small.b, results)
        small.hand_over("departure", small.b)
    small.visit(small.c, 15, "0.735", "0.829")
    small.come_home(values=home)
    small.take(rounds.end_circulation)
    small.take(rounds.close_results, reason="Time is up")
    stability.judge(lab.coordinator, small.round.loops.get(), decision="accepted", reason="It will do")
    small.take(rounds.score)
    perform_queued()
    return small


def with_k_of_1():
    return [row | {"k": "1"} for row in rows("0.776", "0.831", U="0.020")]


def audited(small):
    return " ".join(str(one.text) for station in RoundWalk(small.round).stations() for one in station.evidence)


def test_a_U_with_k_of_1_passes_and_the_reports_say_what_was_done(lab):
    small = scored(lab, with_k_of_1())
    code = small.b.code
    small.comment(coverage="Its certificate has k = 1 too.")
    small.take(rounds.publish_draft)
    text = text_of(small.round, "D1")
    assert f"{code} +0.045 0.020 1 0.040 +0.90" in text  # 0.045 / √(0.040² + 0.030²)
    assert f"{code}: A U with k = 1 is not for 95 %, so En takes it at k = 2, as 2·U/k. Coordinator: Its cert" in text
    assert "(°C, k = 2)" in text and "Satisfactory results: 6 of 6" in text
    assert reports.published(small.round).content.report.circulation == (ago(30), ago(10))
    small.take(rounds.publish_final, reason="Early")
    caveats = [len(one.documents.get().content.report.caveats) for one in (small.a, small.b)]
    assert caveats == [0, 1] and "All 6 scores come out the same" in audited(small)


def test_scores_that_took_every_U_as_reported_stay_and_are_not_published_again(lab, monkeypatch):
    turn_off(Rule.EXPERT_COMMENT)
    small = scored(lab, with_k_of_1())
    now = Standing(small.round)
    old = evaluate(now.inputs.results, now.inputs.method, now.inputs.references, brings_to_k2=False)
    data = {name: value for name, value in now.inputs_data.items() if name != "brings_to_k2"}
    with change(None):
        Evaluation.objects.create(round=small.round, inputs_data=data, scores_data=msgspec.to_builtins(old))
    with pytest.raises(Refused, match="Evaluate again"):
        small.take(rounds.publish_draft)
    with monkeypatch.context() as patch:
        patch.setattr(Standing, "is_outdated", False)
        small.take(rounds.publish_draft)
    assert reports.own_scores(small.b)[0].En == pytest.approx(1.24808, abs=1e-5)  # 0.045 / √(0.020² + 0.030²)
    assert "All 6 scores come out the same" in audited(small) and "as reported, though its k is 1" in audited(small)
    small.take(rounds.evaluate)
    perform_queued()
    small.take(rounds.publish_final, reason="Rescored")
    assert reports.own_scores(small.b)[0].En == pytest.approx(0.9)


@pytest.mark.parametrize("table", ["U,k\nA,0.045,0.02,1", "U (k=1)\nA,0.045,0.02", '"U (°C, k = 3)"\nA,0.045,0.06'])
def test_the_calculator_brings_U_to_k_of_2(table):
    answer = score(f"lab,value (°C),{table}\n".encode(), b"value,U (k=1)\n0,0.015\n")
    assert answer.data["rows"][0]["En"] == pytest.approx(0.9)
    assert "En takes it at k = 2" in str(answer.warnings[0]) and "The reference's U" in str(answer.warnings[1])


@pytest.mark.parametrize(("table", "cause"), [("U,k\nA,1,1,95", "between 1 and"), ("U (k=1),k\nA,1,1,2", "another k")])
def test_the_calculator_refuses_a_k_that_cannot_be_meant(table, cause):
    with pytest.raises(InputError, match=cause):
        score(f"lab,value,{table}\n".encode(), b"value,U\n0,1\n")


def test_a_draft_waits_for_answers_and_comment_and_then_its_signatory_is_told(lab):
    small = scored(lab, rows("0.735", "831"), home=("0.7310", "0.8710"))
    told = lab.signatory.notices.filter(subject__contains="awaits your signature")
    assert lab.signatory.notices.filter(subject__contains="the plan awaits your approval").count() == 1
    asked = {query.check: query.key for query in QUERIES.of(small.round)}
    assert list(asked) == ["unstable-loop", "millikelvin"]
    with pytest.raises(Refused, match=r"(?s)beyond the limit.*in mK, at: 100 °C.*comments on performance"):
        small.take(rounds.publish_draft)
    for telling in ("I rang Metrologia Supuesta.", f"Asked {lab.participant2.name}"):
        with pytest.raises(ValidationError, match="names a participant"):
            QUERIES.answer(lab.coordinator, small.round, {asked["millikelvin"]: telling})
    answers = {asked["millikelvin"]: "It confirms the figure.", asked["unstable-loop"]: "It took a knock."}
    send(lab.browser("coordinator"), small.round.url("queries"), **answers)
    small.take(rounds.write, comments=" - ")
    with pytest.raises(Refused, match="comments on performance"):
        small.take(rounds.publish_draft)
    assert not told.exists()
    for _again in range(2):
        small.take(rounds.write, comments="One figure is a blunder.")
    assert told.count() == 1
    small.take(rounds.publish_draft)
    text = text_of(small.round, "D1")
    assert "changed by up to 0.0400 °C, beyond the limit of 0.03 °C, at: 100 °C. That widens U(X)" in text
    assert "may be in mK, at: 100 °C. Coordinator: It confirms the figure." in text
    assert [len(list(due_in_rounds(lab.signatory, ago(days)))) for days in (-14, -15)] == [0, 1]

    submissions.reopen(lab.coordinator, small.b, reason="Another figure")
    submissions.save_results(lab.coordinator, small.b, {"results": rows("0.735", "841")})
    submissions.submit(lab.coordinator, small.b)
    small.take(rounds.evaluate)
    perform_queued()
    with pytest.raises(Refused, match="in mK"):
        small.take(rounds.publish_final, reason="Early")


def test_without_the_rule_the_caveats_are_still_printed(lab):
    turn_off(Rule.EXPERT_COMMENT)
    small = scored(lab, home=("0.7810",), method="weighted-mean", consensus_reason="A trial", fewest_participants=3)
    small.take(rounds.publish_draft)
    text = text_of(small.round, "D1")
    assert "The consensus does not allow for that" in text and "widens" not in text
    assert "stability was not measured at: 100 °C." in text
    assert "Change allowed over a loop 0.03" in text  # the limit, and not what was found
    assert "Laboratories scored: 2. The plan asks for at least 3." in text


def test_a_late_first_result_is_late_and_only_another_figure_is_a_change(lab):
    small = scored(lab)
    assert QUERIES.of(small.round) == []
    small.comment()
    small.take(rounds.publish_draft)

    def enter(one, **values):
        submissions.reopen(lab.coordinator, one, reason="By post")
        submissions.save_results(lab.coordinator, one, values)
        submissions.submit(lab.coordinator, one)

    enter(small.b, measured_on=ago(20), results=rows("0.731"))
    enter(small.a, remarks="With its certificate now")
    enter(small.c, results=rows("0.736", "0.829"))
    small.take(rounds.evaluate)
    perform_queued()
    small.take(rounds.publish_final, reason="Early")
    notes = reports.published(small.round).content.report.notes
    assert {(one.lab, one.kind, one.text) for one in notes} == {
        (small.b.code, "late", ""),
        (small.c.code, "changed", ""),
    }
    assert f"{small.b.code} sent its first results late" in audited(small)
    assert "Late submission accepted By post" in page_text(lab.browser("participant2").get(small.b.url("detail")))


def test_the_protocol_names_the_thermometer_and_its_replacement(lab):
    small = Small(lab)
    for ending in ("P2-EN", "I2-EN"):
        text = text_of(small.round, ending)
        assert "Specimen Sensors DT-1000 · serial number STS-9" in text and "as approved in revision 1" in text
    assert [one.terms.content.standards[0].serial_number for one in (small.a, small.b)] == ["STS-9"] * 2
    standards.replace(lab.coordinator, small.add_standard(add_thermometer(lab.cast, "TS-8")), reason="Lost")
    latest = participants.latest_protocol(small.b).content
    assert (latest.standards[0].serial_number, latest.language, latest.reissue.day) == ("STS-8", "es", today())
    assert participants.has_accepted(small.round.participants.get(pk=small.b.pk))


def test_whoever_evaluates_sees_codes_until_they_uncover_a_name_on_record(lab):
    small = scored(lab, with_k_of_1())
    round, b, browser, api = small.round, small.b, lab.browser("coordinator"), lab.api("coordinator")
    pages = [round.url(name) for name in ("scores", "queries", "detail", "history", "publish-draft")]
    pages += [f"{round.url('scores')}?export=csv", f"/exclusions/new/?round={round.pk}", "/participants/?export=csv"]
    pages += [b.url("detail"), b.url("history"), b.submissions.get().url("receipt"), f"/search/?q={b.code}"]
    assert [url for url in pages if "Supuesta" in readable(browser.get(url))] == []
    assert b.code in page_text(browser.get(round.url("scores")))
    assert f"Withheld {b.name}" in page_text(browser.get(round.url("participants")))
    assert b.code not in page_text(browser.get(round.handovers.filter(participant=b).first().url("edit")))
    assert api.get(f"/api/v1/participants/{b.pk}/").json()["name"] == ""
    assert api.get(f"/api/v1/participants/{b.pk}/history/").status_code == 409
    assert api.get("/api/v1/participants/?search=Supuesta").json()["results"] == []
    assert lab.browser("participant2").get(b.url("detail")).status_code == 200

    url = f"/api/v1/rounds/{round.pk}/uncover/"
    assert api.post(url, {"participant": b.code, "reason": "To ring Metrología Supuesta"}).status_code == 400
    assert api.post(url, {"participant": "L", "reason": "Curious"}).status_code == 400
    send(browser, round.url("uncover"), participant=b.code, reason="To ask about its k")
    shown = page_text(browser.get(round.url("scores")))
    assert f"{b.code} · {b.name}" in shown and small.a.name not in shown
    assert browser.get(b.url("detail")).status_code == 200
    for page in ("scores", "history"):
        text = page_text(lab.browser("signatory").get(round.url(page)))
        assert "To ask about its k" in text and "Supuesta" not in text

    turn_off(Rule.CODED_SCORING)
    assert small.a.name in page_text(lab.browser("signatory").get(round.url("scores")))
