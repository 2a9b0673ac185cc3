import gc
import os
from copy import deepcopy
from dataclasses import dataclass

import pytest
from django.apps import apps
from django.core.management.color import no_style
from django.db import connection, transaction
from django.db.models import QuerySet
from django.test import Client
from django.utils import timezone, translation
from hypothesis import settings as hypothesis_settings
from rest_framework.test import APIClient

from calibration.services.importing import import_readings
from laboratory.models import Authorisation
from laboratory.services.authorisations import save_authorisation
from laboratory.services.people import issue_token
from lims.demo import equipment, jobs, people
from records.services.work import perform_queued

OUR_APPS = ("records", "laboratory", "instruments", "calibration", "proficiency", "complaints", "audits", "lims")

hypothesis_settings.register_profile("seeded", derandomize=True, max_examples=100, deadline=None, database=None)
hypothesis_settings.load_profile("seeded")


def pytest_collection_finish():
    """The imported modules never go away, so the collector need not keep walking them."""
    gc.freeze()
    gc.set_threshold(50_000)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome = "failed"
    return report


@pytest.fixture(autouse=True)
def _own_data_folder(settings, tmp_path):
    settings.LIMS_HOME = tmp_path
    settings.MEDIA_ROOT = tmp_path / "files"
    yield
    translation.deactivate()
    timezone.deactivate()


@dataclass
class Lab:
    """The demo's laboratory, people and equipment, with no jobs."""

    cast: people.Cast
    equipment: dict

    def __getattr__(self, username):
        return self.cast.people[username]

    def pt100_job(self, code="TT-1", **values):
        return jobs.open_pt100_job(self.cast, self.equipment, code, **values)

    def measured_job(self, code="TT-1", **values):
        job = import_readings(self.technician, self.pt100_job(code, **values), "readings.csv", jobs.pt100_readings())
        perform_queued()
        return job

    def direct_job(self, owner="works", code="DT-1", resolution="0.01", **values):
        job = jobs.direct_reading_job(self.cast, self.equipment, owner, code, resolution, **values)
        perform_queued()
        return job

    def submit(self, job):
        return jobs.submit(self.cast, job)

    def issue(self, job, pdf=False):
        certificate = jobs.issue(self.cast, job).certificates.get()
        if pdf:
            perform_queued()
            certificate.refresh_from_db()
        return certificate

    def authorise(self, username, *acts, **values):
        given = {
            "person": self.cast.people[username],
            "acts": acts,
            "valid_from": people.FOUNDED,
            "evidence": "Trained",
        }
        return save_authorisation(self.admin, Authorisation(), given | values)

    def browser(self, username, language="en"):
        client = Client(headers={"Accept-Language": language})
        client.force_login(self.cast.people[username])
        return client

    def api(self, username):
        client = APIClient(headers={"Authorization": f"Token {issue_token(self.cast.people[username])}"})
        client.default_format = "json"
        return client


class _Snapshot:
    """The services build the laboratory once. Later tests get a copy of its rows and files, which is far quicker."""

    lab = None

    def build(self, folder):
        cast = people.found()
        self.lab = Lab(cast, equipment.install(cast))
        self.models = [model for model in apps.get_models() if model._meta.app_label in OUR_APPS]
        self.rows = {model: list(QuerySet(model).values()) for model in self.models}
        own = [*folder.glob("files/*/*"), *folder.glob("keys/*")]
        self.files = {path.relative_to(folder): path.read_bytes() for path in own}

    def restore(self, folder):
        with transaction.atomic(), connection.cursor() as cursor:
            for model, rows in self.rows.items():
                QuerySet(model).bulk_create(model(**row) for row in rows)
            for statement in connection.ops.sequence_reset_sql(no_style(), self.models):
                cursor.execute(statement)
        for path, content in self.files.items():
            (folder / path).parent.mkdir(parents=True, exist_ok=True)
            (folder / path).write_bytes(content)

    def __call__(self, folder):
        (self.restore if self.lab else self.build)(folder)
        return Lab(*deepcopy((self.lab.cast, self.lab.equipment)))


_fresh_lab = _Snapshot()


@pytest.fixture
def lab(db, settings):
    return _fresh_lab(settings.LIMS_HOME)


@pytest.fixture
def committed_lab(transactional_db, settings):
    """For tests that need real commits, or several connections."""
    return _fresh_lab(settings.LIMS_HOME)
