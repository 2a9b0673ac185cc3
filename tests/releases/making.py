"""Runs inside an installation."""

import json
from pathlib import Path

from django.conf import settings
from django.test import Client

from calibration.models import Certificate
from calibration.services.recomputation import compare
from laboratory.models import User
from lims.backups.writing import back_up
from lims.demo import equipment, people
from lims.schema import migrate
from proficiency.services import rounds
from records.services.editing import save_record
from records.services.work import perform_queued
from tests.conftest import Lab
from tests.lims.addresses import addresses
from tests.proficiency.small import Small
from tests.releases import interface

HERE = Path(__file__).parent


def make():
    """A record of every kind, the pages that they had, and the list of what a program can use."""
    migrate()
    interface.write()
    cast = people.found()
    lab = Lab(cast, equipment.install(cast))
    urls = addresses(lab)
    lab.issue(lab.measured_job("TT-2", fits=["cvd"], with_budget=True))
    Small(lab, code="TS-10").published().take(rounds.publish_final, reason="Early")
    perform_queued()
    save_record(lab.admin, lab.admin, {"roles": ["administrator", "technician", "signatory", "quality", "coordinator"]})
    back_up(HERE / f"{settings.LIMS_VERSION}.tar.gz")
    readable = sorted(url for name, url in urls.items() if name.endswith(("-detail", "-list", "-pdf")) and opens(url))
    (HERE / f"{settings.LIMS_VERSION}.json").write_text(json.dumps(readable, indent=0) + "\n")


def opens(url):
    client = Client(SERVER_NAME="localhost")
    client.force_login(User.objects.get(username="admin"))
    return client.get(url).status_code == 200


def check(release):
    assert [url for url in json.loads((HERE / f"{release}.json").read_text()) if not opens(url)] == []
    assert [compare(certificate.content)[1] for certificate in Certificate.objects.all()] == [()] * 3
