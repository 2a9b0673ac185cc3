import pytest

from lims.demo import equipment, humidity, kinds, sources
from tests.conftest import Lab, _founded
from tests.sharing import Shared


def _equip(folder):
    cast, installed = _founded(folder)
    kinds.install(cast)
    sources.install(cast)
    humidity.install(cast)
    for day in equipment.calibration_days(equipment.WORKED_CASE_CALIBRATED.year):
        sources.calibrate(cast, day)
        humidity.calibrate(cast, day)
        kinds.calibrate(cast, day)
    return cast, {one.code: one for one in type(installed["PRT-01"]).objects.all()}


_equipped = Shared(_equip)


@pytest.fixture
def lab(db, settings):
    """With the equipment and the scope of every kind."""
    return Lab(*_equipped(settings.LIMS_HOME))
