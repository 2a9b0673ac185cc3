"""Who calibrates by each procedure: what lapses, and who has not done one for a year."""

import datetime as dt
from dataclasses import dataclass

from dateutil.relativedelta import relativedelta
from django.db.models import Max, Min
from django.db.models.functions import Coalesce

from calibration.models import Job, Monitoring, Procedure
from calibration.services.requirements import CompetenceRecords, Fulfilment
from calibration.services.supervision import standing_supervisions
from laboratory.models import Act, Authorisation, User, people_with
from records.access import MEMBERS


@dataclass(frozen=True)
class Practice:
    person: User
    procedure: Procedure
    authorisation: Authorisation | None  # the one that lasts longest, or else the last that ran out
    is_authorised: bool
    last_job_on: dt.date | None
    is_out_of_practice: bool
    supervised_jobs: int
    fulfilments: list[Fulfilment]
    failed_monitoring: Monitoring | None

    @property
    def unmet(self) -> list[Fulfilment]:
        return [one for one in self.fulfilments if not one.is_met]


def practice_matrix(day: dt.date) -> list[Practice]:
    """For each procedure in force, everyone who has been authorised for it or has trained in it."""
    records, year_ago = CompetenceRecords(), day - relativedelta(years=1)
    done = Job.objects.filter(state__in=[Job.State.IN_REVIEW, Job.State.ISSUED], amends=None).order_by()
    latest = done.values_list("operator", "procedure__code").annotate(last=Max(Coalesce("finished_on", "performed_on")))
    last_jobs = {(person, code): last for person, code, last in latest}
    first_approved = dict(Procedure.objects.order_by().values_list("code").annotate(first=Min("approved_on")))
    trainees = set(standing_supervisions().values_list("trainee", "job__procedure__code"))
    people, found = people_with(MEMBERS), []
    for procedure in Procedure.objects.filter(state=Procedure.State.APPROVED):
        code = procedure.code
        begun = [one for one in records.authorisations if one.valid_from <= day and one.covers(Act.CALIBRATE, code)]
        for person in people:
            own = [one for one in begun if one.person_id == person.pk]
            if not own and (person.pk, code) not in trainees:
                continue
            best = max(own, key=lambda one: one.valid_until or dt.date.max, default=None)
            is_authorised, last = bool(best and best.holds_on(day)), last_jobs.get((person.pk, code))
            since = last or max(min((one.valid_from for one in own), default=day), first_approved[code] or day)
            found.append(
                Practice(
                    person=person,
                    procedure=procedure,
                    authorisation=best,
                    is_authorised=is_authorised,
                    last_job_on=last,
                    is_out_of_practice=is_authorised and since < year_ago,
                    supervised_jobs=len(records.supervised(person.pk, code, day)),
                    fulfilments=records.fulfilments(person.pk, [Act.CALIBRATE], code, day),
                    failed_monitoring=records.failed_monitoring(person.pk, Act.CALIBRATE, code, day),
                )
            )
    return found
