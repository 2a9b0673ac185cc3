import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile

from laboratory.models import today
from lims.demo import cases
from lims.demo.people import PASSWORD
from proficiency.models import Exclusion, RoundDocument
from proficiency.services import documents, participants, remarks, reports, rounds, submissions
from proficiency.services.evaluation import EVALUATE, Standing
from records.errors import Refused
from records.services.editing import save_record
from records.services.files import Upload, read_file
from records.services.work import perform, perform_queued
from tests.proficiency.small import Small, ago, on, rows
from tests.reading import page_text, pdf_text, send


def text_of(round, ending):
    perform_queued()
    return pdf_text(read_file(round.documents.get(number__endswith=ending).pdf))


def holding(lab):
    small = Small(lab).start()
    with on(5):
        small.hand_over("arrival", small.a)
    return small


def test_results_are_typed_with_a_point_left_out_and_a_fault_loses_nothing(lab):
    small, browser = holding(lab), lab.browser("participant", "es")
    url = small.a.url("results")
    page = send(browser, url, measured_on=ago(6), results__value=["0,7410", ""], results__U=["0,040", ""])
    assert "Tuvo el patrón del" in page_text(page) and b'value="0,7410"' in page.content
    file = SimpleUploadedFile("ours.pdf", b"%PDF ours")
    send(browser, url, measured_on=ago(4), results__value=["0,7410", ""], results__U=["0,040", ""], certificate=file)
    assert small.a.submissions.get().results == [{"nominal": "0", "value": "0.7410", "U": "0.040", "k": "2"}]
    assert submissions.submitted(small.route) == {}
    send(browser, small.a.url("submit"))
    submission = submissions.submitted(small.route)[small.a.pk]
    assert "0,7410 0,040 2" in pdf_text(browser.get(submission.url("receipt")).content)
    assert browser.get(submission.url("certificate")).content == b"%PDF ours"
    assert submissions.fingerprint(submission) in lab.participant.notices.first().text


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("point,error,U\n0,0.1,0.02", "opposite sign"),
        ("point,value (mK),U (mK)\n0,10,20", "is in mK"),
        ("point,value,U\n50,0.1,0.02", "50 °C is not a point"),
        ("point,value,U\n0,0.1,\n100,0.1,0.02", "Row 2, column “U” is empty"),
        ("point,value,U\n0,0.1,0.02\n0.0,0.2,0.02", "listed twice"),
        ("point,value,u,k\n0,0.1,0.01,2", "may hold standard uncertainties"),
        ("point,value,U,k\n0,0.1,0.01,95", "Row 2, column “k”"),
        ("point,value,U\n0,0.1,-0.02", "greater than zero"),
    ],
)
def test_a_table_of_results_that_cannot_be_right_is_refused(lab, table, cause):
    with pytest.raises(ValidationError, match=cause):
        submissions.save_results(lab.participant, holding(lab).a, {"table": Upload("t.csv", table.encode())})


def test_a_change_after_submission_needs_the_coordinator_and_both_versions_stay(lab):
    small, api = holding(lab), lab.api("participant")
    url = f"/api/v1/participants/{small.a.pk}/"
    table = "Punto (°C);Corrección (°C);U (°C);k\n0;0,7;±0,04;2,3\n100;;;\n"
    assert api.post(url + "results/", {"measured_on": today(), "text": table}).json()["results"][0]["k"] == "2.3"
    assert api.post(url + "submit/").status_code == 200
    assert api.post(url + "results/", {"results": rows("0.8")}).status_code == 409
    assert (
        api.post(url + "reopen/", {"reason": "R"}).status_code,
        api.post(url + "leave/", {"reason": "R"}).status_code,
    ) == (403, 409)
    submissions.reopen(lab.coordinator, small.a, reason="A typing slip")
    api.post(url + "results/", {"results": rows("0.8")})
    assert submissions.submitted(small.route)[small.a.pk].number == 1
    assert "your earlier results count" in page_text(lab.browser("participant").get(small.a.url("detail")))
    assert "has not submitted the change" in page_text(lab.browser("coordinator").get(small.round.url("participants")))
    api.post(url + "submit/")
    assert submissions.submitted(small.route)[small.a.pk].number == 2
    assert [one["results"][0]["value"] for one in api.get("/api/v1/submissions/").json()["results"]] == ["0.7", "0.8"]


def test_missing_results_need_a_reason_and_are_then_too_late(lab):
    small = Small(lab).start()
    small.visit(small.a, 25, "0.741")
    small.visit(small.b, 20)
    participants.leave(lab.coordinator, small.c, reason="Closed down")
    small.come_home()
    small.take(rounds.end_circulation)
    with pytest.raises(ValidationError, match="reason"):
        small.take(rounds.close_results)
    small.take(rounds.close_results, reason="No answer")
    with pytest.raises(Refused, match="time for results has ended"):
        small.report(small.b, rows("0.7"), measured_on=ago(20))
    submissions.reopen(lab.coordinator, small.b, reason="Let in late")
    small.report(small.b, rows("0.7"), measured_on=ago(20))
    assert len(submissions.submitted(small.route)) == 2


def test_a_consensus_round_with_an_exclusion(lab):
    small = Small(lab, method="weighted-mean", consensus_reason="A trial").scored()
    values = {"round": small.round, "participant": small.b, "nominal": "0.0"}
    with pytest.raises(ValidationError, match="grounds"):
        save_record(lab.coordinator, Exclusion(), values)
    save_record(lab.coordinator, Exclusion(), values | {"grounds": "A blunder"})
    assert Standing(small.round).scores is None
    small.take(rounds.evaluate)
    perform(EVALUATE.enqueue(lab.coordinator, small.round).pk)
    perform_queued()
    assert small.round.evaluations.count() == 2
    answer = lab.api("auditor").get(f"/api/v1/rounds/{small.pk}/scores/").json()
    assert [row["assigned"] for row in answer["rows"] if row["point"] == "0"] == pytest.approx([0.759] * 3)
    assert f"{small.b.code}, 0 °C: Scored, but left out" in pdf_text(
        reports.preview(small.round, RoundDocument.Kind.DRAFT)
    )


def test_a_report_that_would_name_a_participant_is_not_published(lab):
    small = Small(lab).scored()
    small.take(rounds.write, comments="METROLOGIA SUPUESTA S.L. did badly.")
    with pytest.raises(Refused, match="names the participant"):
        small.take(rounds.publish_draft)
    small.take(rounds.write, comments="Supuesta did badly.")
    assert "participants' names: Supuesta." in page_text(lab.browser("signatory").get(small.round.url("publish-draft")))


def test_from_the_draft_through_an_appeal_to_an_amended_report(lab):
    small = Small(lab).published()
    round, code = small.round, small.b.code
    assert [row.En for row in reports.own_scores(small.b)] == pytest.approx([-1.3, 0.5])
    remarks.remark(lab.participant2, small.b, kind="appeal", text="You mistyped our figure.")
    appeal = cases.take_up(lab.cast, small.b.complaints.get())
    with pytest.raises(Refused, match="not possible"):
        remarks.answer(lab.coordinator, appeal.remark, answer="No")
    with pytest.raises(Refused, match="Answer “Appeal"):
        small.take(rounds.publish_final, reason="Early")
    cases.answer(lab.cast, appeal, "unjustified", "We will look.")
    with pytest.raises(ValidationError, match="may comment until"):
        small.take(rounds.publish_final)
    small.take(rounds.publish_final, reason="All have answered")
    first = text_of(round, "F1")
    assert f"Satisfactory results: 4 of 5. Laboratories with an unsatisfactory result: {code}." in first
    assert f"{code} −0.0650 0.040 2 −1.30 −2.60" in first
    assert "Metrología Supuesta" in (own := text_of(round, f"F1-{code}")) and "−1,30" in own
    before = read_file(round.documents.get(number__endswith="F1").pdf)

    submissions.reopen(lab.coordinator, small.b, reason="Its certificate has another figure")
    with pytest.raises(Refused, match="only the coordinator can correct"):
        submissions.save_results(lab.participant2, small.b, {"results": rows("0.731")})
    submissions.save_results(lab.coordinator, small.b, {"results": rows("0.6960", "0.8560")})
    submissions.submit(lab.coordinator, small.b)
    small.take(rounds.evaluate)
    perform_queued()
    assert reports.own_scores(small.b)[0].En == pytest.approx(-1.3)  # until it is published
    rounds.amend(lab.signatory, round, reason="A slip of ours", impact="None", password=PASSWORD)
    assert documents.printing(round).is_pending
    second = text_of(round, "F2")
    for words in (
        f"Replaces {round}-F1. A slip of ours",
        "En −1.30",
        "En −0.70",
        "Changed after the draft report",
    ):
        assert words in second
    assert "another figure" not in second and "another figure" in text_of(round, f"F2-{code}")
    assert "No score has changed" in text_of(round, f"F2-{small.a.code}")
    assert read_file(round.documents.get(number__endswith="F1").pdf) == before
    assert reports.own_scores(small.b)[0].En == pytest.approx(-0.7)
