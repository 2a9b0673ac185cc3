import gc
import os
from dataclasses import dataclass
from functools import lru_cache

import pytest
from django.test import Client
from django.urls import get_resolver
from django.utils import timezone, translation
from hypothesis import settings as hypothesis_settings
from rest_framework.test import APIClient

from calibration.services.importing import import_readings
from laboratory.models import Authorisation
from laboratory.services.authorisations import save_authorisation
from laboratory.services.people import issue_token
from lims.demo import equipment, jobs, people
from records.services.work import perform_queued
from tests.sharing import Shared, share_layouts

pytest_plugins = ["tests.selection"]

hypothesis_settings.register_profile("seeded", derandomize=True, max_examples=100, deadline=None, database=None)
hypothesis_settings.load_profile("seeded")


def pytest_collection_finish():
    share_layouts()
    resolver = get_resolver()
    resolver.resolve = lru_cache(10_000)(resolver.resolve)  # the sweeps ask for each address many times
    gc.freeze()  # the imported modules never go away, so the collector need not keep walking them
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


def _found(folder):
    cast = people.found()
    return cast, equipment.install(cast)


def _furnish(folder):
    from tests.lims.addresses import addresses

    lab = Lab(*_founded(folder))
    return lab.cast, lab.equipment, addresses(lab)


_founded, _furnished = Shared(_found), Shared(_furnish)


@pytest.fixture
def lab(db, settings):
    return Lab(*_founded(settings.LIMS_HOME))


@pytest.fixture
def committed_lab(transactional_db, settings):
    """For tests that need real commits, or several connections."""
    return Lab(*_founded(settings.LIMS_HOME))


@pytest.fixture
def furnished(db, settings):
    """The laboratory with a record of every kind, and a working address for every route."""
    cast, installed, urls = _furnished(settings.LIMS_HOME)
    return Lab(cast, installed), urls


@pytest.fixture
def committed_furnished(transactional_db, furnished):
    return furnished
