"""Vertical audits of the demo's worked certificate and round. Run with `python -m benchmarks.audits`."""

from benchmarks.installation import CAST, EQUIPMENT  # isort: skip
from functools import partial

from audits.models import VerticalAudit
from audits.services.vertical import save_vertical_audit
from benchmarks.measuring import machine, report, seconds
from calibration.models import Certificate
from lims.demo import jobs, rounds
from lims.demo.timeline import Timeline
from proficiency.models import Round


def walk(**subject: object) -> None:
    save_vertical_audit(CAST.people["auditor"], VerticalAudit(), subject)


def main() -> None:
    timeline = Timeline()
    jobs.tell(timeline, CAST, EQUIPMENT)
    rounds.WorkedRound(CAST).tell(timeline)
    timeline.play(lambda percent: None)
    times = seconds(partial(walk, certificate=Certificate.objects.get()), partial(walk, round=Round.objects.get()))
    print(machine())
    report("The vertical audit of a certificate", times[0], "s", 1)
    report("The vertical audit of the round of 26 laboratories", times[1], "s", 2)


if __name__ == "__main__":
    main()
