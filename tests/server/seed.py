"""Runs inside an installation: records that stand just before the step that a test will disturb."""

import json

from django.conf import settings

from laboratory.services.people import issue_token
from lims.demo import equipment, people
from lims.demo.running import Running, add_laboratory, add_thermometer
from lims.schema import migrate
from proficiency.services import rounds, submissions
from records.changes import change
from records.services.editing import save_record
from records.services.work import perform_queued
from tests.conftest import Lab
from tests.proficiency.small import POINTS, ago, on, rows


def round_with_drafts(cast, size):
    """The token and the id of each participant."""
    with on(3):
        running = Running(cast, "Round", POINTS, ago(0), loop_size=size, stay_days=1)
        running.prepare(add_thermometer(cast, "TS-SEED"))
        everyone = [running.enrol(add_laboratory(cast, f"Lab {n}"), place=n + 1) for n in range(size)]
        running.measure(rows("0.73", "0.83"))
        running.take(rounds.propose, rounds.start)
        running.hand_over("departure")
    with on(1):
        for one in everyone:
            running.hand_over("arrival", one)
            submissions.save_results(one.people[0], one, {"measured_on": ago(0), "results": rows("0.74", "0.82")})
            running.hand_over("departure", one)
    return [(issue_token(one.people[0]), one.pk) for one in everyone]


def fill(jobs, participants=0):
    migrate()
    settings.EMAIL_HOST = ""
    with change(None):
        cast = people.found()
        lab = Lab(cast, equipment.install(cast))
        save_record(lab.admin, lab.quality, {"roles": ["quality", "signatory"]})
        save_record(lab.admin, lab.customer2, {"email": "dairy@example.com"})
        lab.authorise("quality", "approve", "conformity")
        found = {
            "jobs": [lab.submit(lab.direct_job(code=f"DT-{n}")).pk for n in range(jobs)],
            "mailed_job": lab.submit(lab.direct_job("dairy", "MAILED")).pk,
            "participants": round_with_drafts(cast, participants) if participants else [],
            "tokens": {
                name: issue_token(cast.people[name]) for name in ("signatory", "quality", "technician", "customer")
            },
        }
    perform_queued()
    print(json.dumps(found))
