"""Runs in an installation that has restored a release's backup."""

import io
import tarfile
from pathlib import Path

from django.conf import settings

from audits.models import Backup, BackupSchedule
from audits.services.contacts import contacts_of
from audits.services.erasures import erase_contact
from laboratory.models import User
from lims.backups import schedule
from lims.backups.encryption import decrypting
from lims.backups.folder import intact_file
from lims.demo.people import PASSWORD
from records.models import TrailEntry
from records.services.work import perform_lengthy
from records.verification import findings
from tests.audits.test_erasure import holders


def check():
    """An erasure from that release's entries verifies, also after an encrypted backup has been restored on trial."""
    admin, customer = User.objects.get(username="admin"), User.objects.get(username="customer2")
    organisation = customer.organisation
    assert "records.trailentry" in holders(customer.name)
    for contact in contacts_of(organisation):
        assert erase_contact(admin, organisation, contact.key, "request", PASSWORD).entries
    left = holders(customer.name, organisation.email)
    assert not {one for one in left if one.startswith(("records", "laboratory"))}, left
    assert list(findings()) == []

    settings.LIMS_BACKUP_PASSPHRASE = passphrase = "correct caballo ñ battery"
    schedule.back_up_now(admin, schedule.save_schedule(admin, BackupSchedule(), {"is_encrypted": True}))
    perform_lengthy()
    entries = TrailEntry.objects.count()
    perform_lengthy()
    backup = Backup.objects.get()
    assert (backup.result, backup.failure, TrailEntry.objects.count()) == ("good", "", entries + 1)
    assert list(Path(settings.LIMS_HOME, "trials").iterdir()) == []
    with decrypting(intact_file(backup), passphrase) as stream, tarfile.open(fileobj=io.BytesIO(stream.read())) as tar:
        assert not any(b"caballo" in tar.extractfile(one).read() for one in tar)
