"""A run of 50 loggers, from their files to their results and their signatures: `python -m benchmarks.run`."""

import benchmarks.empty_installation  # noqa: F401  # isort: skip
import time
from collections.abc import Iterator
from contextlib import contextmanager

from benchmarks.measuring import machine, report
from calibration.models import Calculation
from calibration.services import review
from lims.demo import equipment, loggers, people
from records.services.work import perform_queued

ITEMS = 50


@contextmanager
def timed(what: str, target: float | None = None) -> Iterator[None]:
    started = time.perf_counter()
    yield
    report(what, time.perf_counter() - started, "s", target)


def main() -> None:
    cast = people.found()
    installed = equipment.install(cast)
    run = loggers.in_a_run(cast, installed, loggers.received(cast, [f"LG{5000 + n}" for n in range(ITEMS)]))
    perform_queued()
    print(machine())
    with timed("Reading, matching and storing 51 files"):
        loggers.measure(cast, run)
    with timed("Calculating, in one process", 3):
        perform_queued()
    assert Calculation.objects.filter(result_data__isnull=False).count() == ITEMS
    jobs = dict.fromkeys(run.jobs.order_by("pk"))
    with timed("Submitting"):
        assert len(review.submit.for_each(cast.people["technician"], jobs).done) == ITEMS
    with timed("Approving, without the PDFs"):
        assert len(review.approve.for_each(cast.people["signatory"], jobs, password=people.PASSWORD).done) == ITEMS


if __name__ == "__main__":
    main()
