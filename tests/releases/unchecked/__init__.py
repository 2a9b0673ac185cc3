"""A backup made by 0.1.0, which checked no readings: certificates with slips, and jobs that were under way.

`make` ran under that release. `check` runs inside an installation that has restored it.
"""

import datetime as dt
from pathlib import Path

BACKUP = Path(__file__).parent / "0.1.0.tar.gz"


def make():
    from calibration.services.readings import save_readings
    from instruments.models import LogEntry
    from instruments.services.upkeep import save_log_entry
    from laboratory.models import today
    from lims.backups.writing import back_up
    from lims.demo import equipment, jobs, people
    from lims.schema import migrate
    from records.services.editing import save_record
    from records.services.work import perform_queued

    migrate()
    cast = people.found()
    own, technician = equipment.install(cast), cast.people["technician"]

    def job(code, nominal="50", measured=None, medium="BATH-01", change=lambda series: series):
        item = jobs.add_item(cast, "works", code, kind="direct_reading", resolution="0.01")
        opened = jobs.open_job(cast, own, item, {nominal: medium})
        series = jobs.simulated_series(opened, "point", measured or nominal, 0.02, opened.pk) | {"nominal": nominal}
        return save_readings(technician, opened, [change(series)])

    def mistyped(series):
        return series | {"item": [*series["item"][:3], "59.03", *series["item"][4:]]}

    def first_row(series):
        return {name: value[:1] if isinstance(value, list) else value for name, value in series.items()}

    jobs.issue(cast, job("SOUND"))
    jobs.issue(cast, job("MISTYPED", change=mistyped))
    jobs.issue(cast, job("ONE-READING", change=first_row))
    jobs.issue(cast, job("BEYOND", "250", "254", "BATH-02"))
    jobs.submit(cast, job("IN-REVIEW"))
    jobs.submit(cast, job("IN-REVIEW-MISTYPED", change=mistyped))
    job("CALCULATED")
    repair = {
        "instrument": own["TPW-01"],
        "event": "repair",
        "description": "Resealed",
        "done_on": today() - dt.timedelta(1),
    }
    save_log_entry(technician, LogEntry(), repair)
    jobs.issue(cast, job("REPAIRED", "0.01", medium="TPW-01"))
    jobs.issue(cast, job("CORRECTED", "0", medium="ICE-01"))
    save_record(technician, own["ICE-01"].calibrations.first(), {"uncertainty_celsius": "0.04"}, reason="Misread")
    perform_queued()
    back_up(BACKUP)


def check():
    from audits.services.walks.certificate import CertificateWalk
    from calibration.models import Certificate, Job
    from calibration.services import review
    from calibration.services.bench import Bench
    from calibration.services.calculation import standing
    from calibration.services.recomputation import compare
    from laboratory.models import User
    from lims.demo.people import PASSWORD
    from records import clock

    def findings(certificate):
        stations = CertificateWalk(certificate).stations()
        return {s.key: str(one.text) for s in stations for one in s.evidence if one.standing == "finding"}

    assert [compare(certificate.content)[1] for certificate in Certificate.objects.all()] == [()] * 6
    found = {certificate.item_code: findings(certificate) for certificate in Certificate.objects.all()}
    assert found.pop("SOUND") == {}
    for code, step, words in (
        ("MISTYPED", "readings", "row 4 of MISTYPED reads 59.03"),
        ("ONE-READING", "readings", "one reading was used"),
        ("BEYOND", "readings", "outside the accredited scope"),
        ("REPAIRED", "equipment", "TPW-01 had no calibration or good check after"),
        ("CORRECTED", "since", "With today's record of ICE-01"),
    ):
        assert list(found[code]) == [step] and words in found[code][step], (code, found[code])

    signatory, jobs = User.objects.get(username="signatory"), {job.item.code: job for job in Job.objects.all()}
    with clock.as_of(jobs["IN-REVIEW"].created_at + dt.timedelta(hours=1)):
        assert standing(Bench(jobs["CALCULATED"])).status == "ready"
        assert "row 4" in next(review.approve.obstacles(signatory, jobs["IN-REVIEW-MISTYPED"])).text
        certificate = review.approve(signatory, jobs["IN-REVIEW"], password=PASSWORD).certificates.get()
    assert compare(certificate.content)[1] == ()
