"""The faults of `lims serve` on SQLite."""

import resource
from copy import copy
from functools import partial

import pytest

from lims.demo.people import PASSWORD
from tests.installation import Installation, wait_until
from tests.reading import form_values, page_text
from tests.records.test_concurrency import at_once
from tests.server.services import MailServer
from tests.server.stage import Stage

pytestmark = pytest.mark.server


@pytest.fixture(scope="module")
def pc(tmp_path_factory):
    folder, env = tmp_path_factory.mktemp("pc"), {"REDIS_URL": "", "LIMS_URL": "https://lims.example.org"}
    with MailServer() as mail, Installation(folder, "", **env, **mail.env) as lims:
        stage = Stage(lims, "fill(6)")
        stage.mail = mail
        lims.serve()
        yield stage


def test_the_server_is_killed_with_work_queued(pc):
    jobs = [pc.next_job() for _ in range(3)]
    assert [answer.status for answer in at_once(*(partial(pc.approve, job) for job in jobs))] == [200] * 3
    pc.lims.kill()  # before a cold worker can have made three PDFs
    assert pc.ask("SELECT id FROM records_work WHERE status IN ('queued', 'running')")
    pc.lims.serve()
    pc.settle(*jobs)


def test_a_mail_server_that_stalls_holds_up_no_pdf(pc):
    pc.issue_while_the_mail_stalls(pc.mail)


def test_it_does_not_start_on_the_records_without_their_key(pc, tmp_path):
    with Installation(tmp_path, "", DATABASE_URL=f"sqlite:///{pc.lims.home}/lims.sqlite3") as stranger:
        refused = stranger.run("serve", "--port", "0")
    assert (refused.returncode, "is not the key" in refused.stderr) == (1, True)


@pytest.mark.skipif(not hasattr(resource, "prlimit"), reason="needs Linux")
def test_a_full_disk(pc):
    """The kernel refuses the server every write to a file, as it does when the disk is full."""
    job, browser = pc.next_job(), pc.browser("signatory")
    form = form_values(browser.get(f"/jobs/{job}/approve/")) | {"password": PASSWORD}
    before = resource.prlimit(pc.lims.server.pid, resource.RLIMIT_FSIZE, (0, resource.RLIM_INFINITY))
    try:
        answer, page = pc.approve(job), browser.post(f"/jobs/{job}/approve/", form)
    finally:
        resource.prlimit(pc.lims.server.pid, resource.RLIMIT_FSIZE, before)
    assert (answer.status, page.status) == (507, 507)
    assert "disk is full, so nothing was saved" in page_text(page)
    assert browser.post(f"/jobs/{job}/approve/", form).status == 302
    pc.settle(job)


def test_a_laboratory_in_use_moves_to_postgresql_and_goes_on(pc, postgres, tmp_path):
    job, backup, sent = pc.next_job(), tmp_path / "backup", []
    process, log = pc.lims.start("backup", str(backup))

    def keep_writing():
        sent.append(pc.caller("quality").api("organisations/", {"name": f"Made {len(sent)}", "address": "A"}).status)
        return process.poll() is not None

    wait_until(keep_writing)
    assert (process.returncode, set(sent)) == (0, {201}), log.read_text()
    refused = pc.lims.run("restore", backup)
    assert (refused.returncode, "already has a laboratory" in refused.stderr) == (1, True)

    with Installation(tmp_path, postgres.url, REDIS_URL="") as lims:
        restored = lims.run("restore", backup)
        assert restored.returncode == 0, restored.stdout + restored.stderr
        lims.serve()
        moved = copy(pc)
        moved.lims = lims
        assert moved.approve(job).status == 200
        moved.settle(job)
