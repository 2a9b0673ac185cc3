"""A fictional laboratory, built through the same services as the pages use."""

from lims.demo import equipment, jobs, people, thermometry
from records.changes import change
from records.services.work import perform_queued


def fill() -> None:
    """In one change, so that an interrupted run leaves the installation empty."""
    with change(None):
        cast = people.found()
        installed = equipment.install(cast)
        jobs.run(cast, installed)
        thermometry.run(cast, installed)
        perform_queued()
