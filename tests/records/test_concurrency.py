from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

from django.db import connection

from calibration.models import Certificate
from calibration.services import review
from lims.demo.people import PASSWORD
from records.changes import change
from records.errors import Refused
from records.verification import findings


def at_once(*calls):
    """Each call's result, or the exception that it raised."""
    start = Barrier(len(calls))

    def run(call):
        start.wait()
        try:
            return call()
        except Exception as error:
            return error
        finally:
            connection.close()

    with ThreadPoolExecutor(len(calls)) as pool:
        return list(pool.map(run, calls))


def test_twenty_certificates_at_once_with_one_rolled_back_leave_no_gap(committed_lab):
    lab = committed_lab
    jobs = [lab.submit(lab.direct_job(code=f"DT-{number}")) for number in range(20)]

    def approve(job):
        with change(lab.signatory):
            review.approve(lab.signatory, job, password=PASSWORD)
            if job is jobs[7]:
                raise InterruptedError

    outcomes = at_once(*(lambda job=job: approve(job) for job in jobs))
    assert [type(outcome) for outcome in outcomes if outcome] == [InterruptedError]
    assert sorted(int(c.number[-4:]) for c in Certificate.objects.all()) == list(range(1, 20))
    assert list(findings()) == []


def test_two_approvals_of_one_job_issue_one_certificate(committed_lab):
    lab = committed_lab
    job = lab.submit(lab.direct_job())
    outcomes = at_once(*[lambda: review.approve(lab.signatory, job, password=PASSWORD)] * 2)
    assert sum(isinstance(outcome, Refused) for outcome in outcomes) == 1
    assert Certificate.objects.count() == 1
