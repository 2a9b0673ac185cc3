"""A seeded installation, and what must hold in it after any fault."""

import json
import sqlite3
from contextlib import closing

import psycopg

from lims.demo.people import PASSWORD
from tests.calling import Caller
from tests.installation import wait_until
from tests.reading import form_values, pdf_text


class Stage:
    scheme = "http"

    def __init__(self, lims, seed):
        self.lims, self.seed = lims, json.loads(lims.call("tests.server.seed", seed))

    def caller(self, username=""):
        return Caller(self.lims.address, self.seed["tokens"].get(username, username), self.scheme)

    def browser(self, username):
        return self.caller().sign_in(username, PASSWORD)

    def connect(self):
        url = self.lims.env["DATABASE_URL"]
        return closing(psycopg.connect(url) if url else sqlite3.connect(self.lims.home / "lims.sqlite3"))

    def ask(self, sql):
        with self.connect() as connection:
            return [row[0] for row in connection.execute(sql).fetchall()]

    def next_job(self):
        return self.seed["jobs"].pop()

    def approve(self, job, username="signatory"):
        return self.caller(username).api(f"jobs/{job}/approve/", {"password": PASSWORD})

    def certificate_of(self, job):
        (pk,) = self.ask(f"SELECT id FROM calibration_certificate WHERE job_id = {job}")
        return pk

    def issue_while_the_mail_stalls(self, mail):
        """More messages than there are processes. None has left or timed out by the time that the PDF is there."""
        job, browser, page = self.next_job(), self.browser("technician"), "/customers/1/invite/"
        invited, mail.stalls = [f"guest{n}@example.com" for n in range(5)], True
        try:
            for address in invited:
                typed = form_values(browser.get(page)) | {"name": "Guest", "email": address}
                assert browser.post(page, typed).status == 302
            wait_until(lambda: set(invited) & set(mail.asked))
            assert self.approve(job).status == 200
            wait_until(
                lambda: self.caller("quality").api(f"certificates/{self.certificate_of(job)}/").json()["pdf_ready"]
            )
            assert (
                self.ask("SELECT failure FROM records_work WHERE kind LIKE '%invite' AND status <> 'done'") == [""] * 5
            )
        finally:
            mail.stalls = False
        self.settle(job, verify=False)
        # Each has its invitation, and the notice of the certificate.
        assert [mail.recipients.count(one) for one in invited] == [2] * 5, mail.recipients

    def settle(self, *jobs, verify=True):
        """Each of these jobs ends with one certificate and one PDF, and nothing else is amiss."""
        wait_until(lambda: not self.ask("SELECT id FROM records_work WHERE status IN ('queued', 'running')"), 300)
        assert self.ask("SELECT failure FROM records_work WHERE status = 'failed'") == []
        numbers = self.ask("SELECT number FROM calibration_certificate ORDER BY id")
        assert [int(number[-4:]) for number in numbers] == list(range(1, len(numbers) + 1))
        pdfs = "SELECT subject_id FROM records_attachment WHERE purpose = 'pdf' AND subject_type LIKE '%.certificate'"
        assert sorted(self.ask(pdfs)) == self.ask("SELECT id FROM calibration_certificate ORDER BY id")
        for job in jobs:
            path, caller = f"certificates/{self.certificate_of(job)}/", self.caller("quality")
            assert caller.api(path).json()["number"] in pdf_text(caller.api(path + "pdf/").content)
        if verify:
            verified = self.lims.run("verify")
            assert verified.returncode == 0, verified.stdout
