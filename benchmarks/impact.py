"""An impact analysis over 1,000 certificates. Run with `python -m benchmarks.impact`."""

from benchmarks.installation import CAST, EQUIPMENT  # isort: skip
import datetime as dt
from copy import copy

from django.db.models import QuerySet

from benchmarks.measuring import machine, report, seconds
from calibration.models import Certificate, StandardUsed
from calibration.services.importing import import_readings
from complaints.models import Impact, Nonconformity
from complaints.services.cases import save_case
from complaints.services.impact import save_impact
from laboratory.models import today
from lims.demo import jobs
from records.services.work import perform_queued


def fill(originals: list[Certificate], total: int) -> None:
    """With copies, stored behind the trail's back: issuing that many would take minutes."""
    for number in range(Certificate.objects.count(), total):
        original = originals[number % len(originals)]
        one = copy(original)
        one.pk, one.number, one.token = None, f"COPY-{number}", str(number)
        QuerySet(Certificate).bulk_create([one])
        uses = original.standards.all()
        QuerySet(StandardUsed).bulk_create(StandardUsed(certificate=one, calibration=use.calibration) for use in uses)


def main() -> None:
    quality, technician = CAST.people["quality"], CAST.people["technician"]
    measured = [
        import_readings(technician, jobs.open_pt100_job(CAST, EQUIPMENT), "r.csv", jobs.pt100_readings()),
        jobs.direct_reading_job(CAST, EQUIPMENT, "dairy", "DT-1", "0.01"),
    ]
    originals = [jobs.issue(CAST, job).certificates.get() for job in measured]
    case = save_case(quality, Nonconformity(), {"title": "Drift", "description": "Of a reference."})
    values = {
        "nonconformity": case,
        "instrument": EQUIPMENT["PRT-01"],
        "since": jobs.PT100_DAY - dt.timedelta(100),
        "until": today(),
        "course": "drift",
        "errors_found": [{"error": "0.05"}],
    }

    def analyse() -> None:
        save_impact(quality, Impact(), values)
        perform_queued()

    times = []
    for total in (250, 1000):
        fill(originals, total)
        times += seconds(analyse, repeats=3)
        assert len(Impact.objects.latest("pk").affected) == total
    print(machine())
    report("1,000 certificates of four and seven points, as a task", times[1], "s", 10)
    report("Its time for each, over that at 250", times[1] / times[0] / 4, "×", 1.3)


if __name__ == "__main__":
    main()
