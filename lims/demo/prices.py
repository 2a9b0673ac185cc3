"""The demo's price list, and an export for its accounts."""

from functools import partial

from calibration.models import AccountsExport, Price
from calibration.services.requests.accounts import export_work
from instruments.models import Kind
from lims.demo import jobs
from lims.demo.people import Cast
from lims.demo.timeline import Timeline
from records.services.editing import save_record

# Kind, points included, price, each further point.
_LINES = (
    (Kind.DIRECT_READING, 1, "55", ""),
    (Kind.DIRECT_READING, 3, "95", "22.50"),
    (Kind.PRT, 3, "150", "30"),
    (Kind.THERMOCOUPLE, 3, "140", "35"),
    (Kind.THERMISTOR, 4, "160", "30"),
)


def add_prices(cast: Cast) -> None:
    for line in _LINES:
        values = dict(zip(("kind", "points", "price", "further_point"), line, strict=True))
        save_record(cast.people["quality"], Price(), values | {"vat_percent": "21"})


def tell(timeline: Timeline, cast: Cast, equipment: jobs.Equipment) -> None:
    timeline.add(timeline.ago(90), partial(add_prices, cast))
    timeline.add(timeline.ago(45), lambda: export_work(cast.people["quality"], AccountsExport(), {}))
