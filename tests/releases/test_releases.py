import gzip
from pathlib import Path

import pytest

from tests.installation import Installation
from tests.releases import unchecked

pytestmark = pytest.mark.installation

BACKUPS = sorted(Path(__file__).parent.glob("*.tar.gz"))


@pytest.mark.parametrize("backup", BACKUPS, ids=lambda path: path.name)
def test_a_releases_data_migrates_verifies_recomputes_and_opens_at_the_same_addresses(backup, tmp_path):
    with Installation(tmp_path) as lims:
        restored = lims.run("restore", backup)
        assert restored.returncode == 0, restored.stdout + restored.stderr
        lims.call("tests.releases.making", f"check({backup.name.removesuffix('.tar.gz')!r})")
        lims.call("tests.releases.erasing", "check()")


def test_slips_that_0_1_0_certified_are_found_and_its_jobs_under_way_go_on(tmp_path):
    with Installation(tmp_path) as lims:
        assert lims.run("restore", unchecked.BACKUP).returncode == 0
        lims.call("tests.releases.unchecked", "check()")


def test_a_damaged_backup_restores_nothing(tmp_path):
    whole = BACKUPS[-1].read_bytes()
    plain = gzip.decompress(whole)
    with Installation(tmp_path) as lims:
        for content, cause in (
            (whole[: len(whole) * 9 // 10], "is damaged"),
            (gzip.compress(plain.replace(b'"format":1,"version"', b'"format":9,"version"', 1), 1), "later release"),
        ):
            (tmp_path / "backup").write_bytes(content)
            refused = lims.run("restore", tmp_path / "backup")
            assert (refused.returncode, cause in refused.stderr) == (1, True), refused.stderr
        assert lims.run("restore", BACKUPS[-1]).returncode == 0
