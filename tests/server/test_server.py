"""The server's deployment, and the faults that it must come through."""

from functools import partial

import psycopg
import pytest
from celery import Celery
from redis import Redis

from lims.demo.people import PASSWORD
from records.changes import WRITERS_LOCK
from tests.installation import Installation, wait_until
from tests.reading import form_values, page_text
from tests.records.test_concurrency import at_once

pytestmark = pytest.mark.server


def pdf_work(server, job, column):
    own = f"subject_type = 'calibration.certificate' AND subject_id = {server.certificate_of(job)}"
    return server.ask(f"SELECT {column} FROM records_work WHERE {own}")[0]


def test_each_service_passes_its_health_check_and_django_finds_no_fault(server):
    assert all("healthcheck" in service for service in server.services.values())
    for name in ("web", "worker", "beat"):
        command = server.local(server.services[name]["healthcheck"]["test"][1:])
        wait_until(lambda command=command: server.lims.run(*command).returncode == 0)
    checked = server.lims.run("check", "--deploy", "--fail-level", "WARNING")
    assert checked.returncode == 0, checked.stderr
    plain = server.caller().ask("GET", "/sign-in/", **{"X-Forwarded-Proto": "http"})
    assert (plain.status, plain.headers["Location"][:8]) == (301, "https://")


def test_twenty_certificates_at_once_while_a_backup_is_made(server, tmp_path):
    jobs = [server.next_job() for _ in range(20)]
    backing_up = partial(server.lims.run, "backup", tmp_path / "backup")
    *answers, backup = at_once(*(partial(server.approve, job) for job in jobs), backing_up)
    assert [answer.status for answer in answers] == [200] * 20
    server.settle(*jobs)
    assert backup.returncode == 0, backup.stderr
    with Installation(tmp_path / "copy", "") as copy:
        restored = copy.run("restore", tmp_path / "backup")
        assert restored.returncode == 0, restored.stdout + restored.stderr


def test_26_participants_submit_at_once(server):
    calls = [
        partial(server.caller(token).api, f"participants/{pk}/submit/", {}) for token, pk in server.seed["participants"]
    ]
    assert [answer.status for answer in at_once(*calls)] == [200] * 26
    submitted = server.ask("SELECT participant_id FROM proficiency_submission WHERE submitted_at IS NOT NULL")
    assert sorted(submitted) == [pk for _token, pk in server.seed["participants"]]
    server.settle()


def test_two_people_approve_at_once(server):
    job = server.next_job()
    answers = at_once(*(partial(server.approve, job, username) for username in ("signatory", "quality")))
    won, lost = sorted(answers, key=lambda answer: answer.status)
    assert (won.status, lost.status) == (200, 409)
    assert "is not possible" in lost.json()["detail"]
    server.settle(job)


def test_a_double_click_acts_once_and_both_clicks_land_on_the_result(server):
    job, browser = server.next_job(), server.browser("quality")
    for path, typed in {
        f"/jobs/{job}/approve/": {"password": PASSWORD},
        "/risks/new/": {"title": "Twice", "description": "D", "likelihood": "1", "impact": "1"},
    }.items():
        first, second = at_once(*[partial(browser.post, path, form_values(browser.get(path)) | typed)] * 2)
        assert (first.status, second.status) == (302, 302), page_text(first)
        assert first.headers["Location"] == second.headers["Location"]
    assert server.ask("SELECT title FROM complaints_risk") == ["Twice"]
    server.settle(job)


def test_a_worker_killed_in_the_middle_of_a_pdf_and_a_task_delivered_twice(server):
    job = server.next_job()
    server.kill_workers()
    assert server.approve(job).status == 200
    with server.connect() as other:
        other.execute(f"SELECT pg_advisory_lock({WRITERS_LOCK})")  # so that the PDF cannot be stored in time
        server.start_workers(1)
        wait_until(lambda: pdf_work(server, job, "progress") >= 20)
        server.kill_workers()
    assert pdf_work(server, job, "status") == "running"
    assert (
        "not ready yet"
        in server.caller("quality").api(f"certificates/{server.certificate_of(job)}/pdf/").json()["detail"]
    )
    server.start_workers()
    wait_until(lambda: pdf_work(server, job, "attempts") == 2)

    broker = Redis.from_url(server.redis.url)
    queue = broker.keys("_kombu.binding.lims-*")[0].decode().rpartition(".")[2]
    with Celery(broker=server.redis.url, set_as_current=False) as again:
        for _ in range(2):
            again.send_task("records.perform", [str(pdf_work(server, job, "id"))], queue=queue)
    wait_until(lambda: not broker.llen(queue) and not broker.hlen("unacked"))
    server.settle(job)
    assert pdf_work(server, job, "attempts") == 2


def test_redis_down_at_approval_then_back_empty(server):
    job = server.next_job()
    server.redis.crash()
    try:
        assert server.approve(job).status == 200
        assert "Waiting" in page_text(server.browser("quality").get(f"/certificates/{server.certificate_of(job)}/"))
    finally:
        server.redis.start()
    server.settle(job)


def test_redis_frozen_at_approval(server):
    job = server.next_job()
    with server.redis.frozen():
        assert server.approve(job).status == 200
        assert "Waiting" in page_text(server.browser("quality").get(f"/certificates/{server.certificate_of(job)}/"))
    server.settle(job, verify=False)


def test_postgresql_frozen(server):
    job, caller = server.next_job(), server.caller("signatory")
    assert caller.api(f"jobs/{job}/").status == 200
    with server.postgres.frozen():
        answer = caller.api(f"jobs/{job}/approve/", {"password": PASSWORD})
    assert (answer.status, "Try again in a moment" in answer.json()["detail"]) == (503, True)
    assert server.approve(job).status == 200
    server.settle(job)


def test_a_mail_server_that_stalls_holds_up_no_pdf(server):
    server.issue_while_the_mail_stalls(server.mail)


def test_postgresql_crashes_during_an_approval(server):
    job, browser = server.next_job(), server.browser("signatory")

    def crash():
        wait_until(lambda: server.ask("SELECT pid FROM pg_locks WHERE locktype = 'advisory' AND NOT granted"))
        server.postgres.crash()

    with server.connect() as other:
        other.execute(f"SELECT pg_advisory_lock({WRITERS_LOCK})")
        answer, _crashed = at_once(partial(server.approve, job), crash)
    try:
        with pytest.raises(psycopg.OperationalError):
            server.ask("SELECT 1")
        page = browser.get("/jobs/")
        assert (answer.status, page.status, browser.get("/healthz").status) == (503, 503, 503)
        assert "Try again in a moment" in answer.json()["detail"]
        assert "Try again in a moment" in page_text(page)
    finally:
        server.postgres.start()
    assert server.approve(job).status == 200
    server.settle(job)


def test_the_mail_server_is_down_and_the_customer_is_told_once_it_is_back(server):
    job = server.seed["mailed_job"]
    server.mail.crash()
    try:
        assert server.approve(job).status == 200
        wait_until(lambda: server.ask("SELECT id FROM records_work WHERE kind LIKE '%notice' AND failure <> ''"))
        assert "C-20" in page_text(server.browser("customer2").get("/notices/"))
    finally:
        server.mail.start()
    server.settle(job)
    assert server.mail.recipients.count("dairy@example.com") == 1
