"""Which tests run, and in what order."""

import pytest

# Beside every test that needs no database, `--quick` runs these. Together they take under a minute.
QUICK = (
    "tests/calibration/test_worked_case.py",
    "tests/calibration/test_api.py",
    "tests/calibration/test_jobs.py",
    "tests/calibration/test_readings.py",
    "tests/calibration/test_review.py",
    "tests/instruments/test_confirmation.py",
    "tests/instruments/test_equipment.py",
    "tests/laboratory/test_competence.py",
    "tests/laboratory/test_laboratory.py",
    "tests/laboratory/test_signing_in.py",
    "tests/records/test_work.py",
    "tests/releases/test_interface.py",
    "tests/ui/test_forms.py",
)
SLOW = ("server", "installation", "browser", "sweep")


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="a core of the tests; with paths, all but their slow ones")
    parser.addoption("--exhaustive", action="store_true", help="also the sweeps that only CI runs")


def _is_quick(item, config):
    if any(item.get_closest_marker(name) for name in SLOW):
        return False
    is_named = config.args_source == pytest.Config.ArgsSource.ARGS
    return is_named or item.nodeid.startswith(QUICK) or not {"db", "transactional_db"} & set(item.fixturenames)


@pytest.hookimpl(wrapper=True)
def pytest_collection_modifyitems(config, items):
    for item in items:
        if "page" in item.fixturenames:
            item.add_marker("browser")
        if "server" in item.fixturenames or "pc" in item.fixturenames:  # one process starts those servers
            item.add_marker(pytest.mark.xdist_group(item.path.stem))
    yield

    def is_wanted(item):
        if item.get_closest_marker("exhaustive") and not config.getoption("exhaustive"):
            return False
        return not config.getoption("quick") or _is_quick(item, config)

    def place(item):
        """The slow ones first, so that no process is left with a long test at the end."""
        return next((place for place, name in enumerate(SLOW) if item.get_closest_marker(name)), len(SLOW))

    config.hook.pytest_deselected(items=[item for item in items if not is_wanted(item)])
    items[:] = sorted(filter(is_wanted, items), key=place)
