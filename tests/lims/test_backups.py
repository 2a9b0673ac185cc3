import os

import pytest
import time_machine
from argon2.low_level import Type, hash_secret_raw
from cryptography.cobblestone import Cobblestone256Decryptor
from django.core.exceptions import ValidationError

from audits.models import Backup, BackupSchedule, Failure
from audits.services.readiness import Readiness
from lims.backups import BackupError, Counts, schedule
from lims.backups.encryption import MAGIC, decrypting, encrypting
from lims.backups.folder import backup_folder
from lims.backups.scratch import Trial
from records.models import TrailEntry
from records.services.work import perform_queued

PASSPHRASE = "$correct caballo ñ battery"


def test_encryption_follows_its_stated_format_and_gives_nothing_that_was_altered(tmp_path):
    plain, path = os.urandom(5 * 16384), tmp_path / "backup"
    with path.open("wb") as file, encrypting(file, PASSPHRASE) as stream:
        stream.write(plain)
    whole = path.read_bytes()
    header, salt, body = whole[:31], whole[31:47], whole[47:]
    key = hash_secret_raw(PASSPHRASE.encode(), salt, 3, 65536, 4, 32, Type.ID)
    decryptor = Cobblestone256Decryptor(key, context=b"kelvin-lims encrypted backup 1\n")
    assert (header, decryptor.update(body) + decryptor.finalize()) == (MAGIC, plain)
    flipped = whole[:40000] + bytes([whole[40000] ^ 1]) + whole[40001:]
    for content, passphrase in (
        (whole, ""),
        (whole, "another"),
        *((one, PASSPHRASE) for one in (flipped, whole[:-16], whole[:60], whole + b"x")),
    ):
        path.write_bytes(content)
        with pytest.raises(BackupError, match=r"(?i)passphrase"), decrypting(path, passphrase) as stream:
            stream.read()


@pytest.fixture
def night(lab, monkeypatch):
    """Runs the worker at a moment, with a small file for a backup and a trial that ends as told."""
    schedule.save_schedule(lab.admin, BackupSchedule(), {"kept": 2, "kept_months": 0})

    def write(path, passphrase):
        path.write_text(path.name)
        return Counts(), []

    def run(moment, failure=""):
        last = TrailEntry.objects.latest("sequence")
        trial = Trial(failure, entries=last.sequence, last_seal=last.seal)
        monkeypatch.setattr(schedule, "try_restoring", lambda path, passphrase: trial)
        with time_machine.travel(f"2040-{moment}+01:00"):
            schedule.queue_if_due()
            perform_queued()

    monkeypatch.setattr(schedule, "back_up", write)
    return run


def days_on_disk():
    return sorted(path.name[16:20] for path in backup_folder().glob("kelvin-lims-2040*"))


def test_one_backup_after_each_hour_that_is_due_and_a_failed_one_is_made_up_next_day(lab, night):
    schedule.save_schedule(lab.admin, BackupSchedule.objects.get(), {"every_days": 7, "kept": 9})
    for moment in ("01-01 09:00", "01-01 10:00", "01-07 09:00", "01-08 01:59"):
        night(moment)
    night("01-08 02:01", "No space")
    for moment in ("01-08 12:00", "01-09 02:01", "01-10 02:01"):
        night(moment)
    assert days_on_disk() == ["0101", "0108", "0109"]
    assert "No space" in Failure.objects.get().description
    for day, label, count in ((16, "7 days old", 0), (17, "8 days old", 1)):
        with time_machine.travel(f"2040-01-{day} 12:00+01:00"):
            figure = Readiness(lab.quality).figures["backups"]
            assert (label in str(figure.label), len(figure.listed), figure.is_gap) == (True, count, True)


def test_rotation_keeps_the_latest_and_each_months_first(lab, night):
    schedule.save_schedule(lab.admin, BackupSchedule.objects.get(), {"kept_months": 2})
    for day in ("01-30", "01-31", "02-02", "02-03", "03-02", "03-03", "03-04", "03-05"):
        night(f"{day} 03:00")
    assert days_on_disk() == ["0202", "0302", "0304", "0305"]


def test_rotation_never_removes_the_last_good_one_nor_a_file_that_is_not_its_own(lab, night, tmp_path):
    night("01-01 03:00")
    night("01-02 03:00")
    first, second = Backup.objects.reverse()
    (backup_folder() / second.name).write_text("rotten")
    (outside := tmp_path / "precious").write_text(first.name)
    forged = Backup.objects.create(name="../precious", sha256=first.sha256, result="unusable")
    schedule.try_again(lab.admin, first)
    for day in range(3, 8):
        night(f"01-0{day} 03:00", "No space")
    assert days_on_disk() == ["0101", "0102", "0106", "0107"]
    assert outside.exists()
    assert set(Backup.objects.filter(result="lost")) == {second, forged}


def test_a_backup_that_cannot_be_made_as_wished_is_not_made(lab, night, settings, tmp_path):
    own = BackupSchedule.objects.get()
    with pytest.raises(ValidationError, match="at least 16 characters"):
        schedule.save_schedule(lab.admin, own, {"is_encrypted": True})
    settings.LIMS_BACKUP_PASSPHRASE, settings.LIMS_BACKUP_DIR = PASSPHRASE, tmp_path / "unplugged"
    schedule.save_schedule(lab.admin, own, {"is_encrypted": True})
    night("01-01 03:00")
    settings.LIMS_BACKUP_PASSPHRASE, settings.LIMS_BACKUP_DIR = "", None
    night("01-02 03:00")
    assert [(one.result, one.failure.split()[0]) for one in Backup.objects.reverse()] == [
        ("not_made", "The"),
        ("not_made", "Encryption"),
    ]
    assert (days_on_disk(), Failure.objects.count(), (tmp_path / "unplugged").exists()) == ([], 2, False)
