"""The demo's retention periods, and two former customers whose contacts' data they catch. One has been erased."""

import datetime as dt
from functools import partial

from audits.models import BackupSchedule, Erasure, RetentionPeriod
from audits.services.erasures import erase_contact
from laboratory.models import Organisation
from lims.backups.schedule import save_schedule
from lims.demo.jobs import Equipment
from lims.demo.people import FOUNDED, PASSWORD, Cast
from lims.demo.timeline import Timeline
from records.services.editing import save_record

_FORMER = {"Bygone Cold Stores Ltd": ("Demo Storekeeper", "stores"), "Erstwhile Ovens Ltd": ("Demo Buyer", "ovens")}


def set_up(cast: Cast) -> None:
    """The schedule is off, since a demo must not fill a disk unasked."""
    quality = cast.people["quality"]
    for kind in RetentionPeriod.Kind:
        years = 2 if kind == RetentionPeriod.Kind.CONTACTS else 6
        save_record(quality, RetentionPeriod(), {"kind": kind, "years": years, "basis": "Fictional quality manual."})
    save_schedule(quality, BackupSchedule(), {"is_on": False})
    for name, (contact, mailbox) in _FORMER.items():
        values = {"name": name, "address": "9 Specimen Road\n00002 Sampleton", "contact_name": contact}
        save_record(quality, Organisation(), values | {"email": f"{mailbox}@example.com"})


def erase(cast: Cast) -> Erasure:
    name, (contact, _mailbox) = next(iter(_FORMER.items()))
    customer = Organisation.objects.get(name=name)
    return erase_contact(cast.people["quality"], customer, contact, Erasure.Grounds.PERIOD, PASSWORD)


def tell(timeline: Timeline, cast: Cast, equipment: Equipment) -> None:
    timeline.add(FOUNDED + dt.timedelta(days=5), partial(set_up, cast))
    timeline.add(timeline.ago(20), partial(erase, cast))
