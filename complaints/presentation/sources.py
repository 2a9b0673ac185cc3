"""The names of the sources of a larger uncertainty."""

from calibration.models.contributions import SOURCE_NAMES
from metrology.comparison.growth import COVERAGE, FLOOR
from metrology.comparison.model import EXTRA
from metrology.messages import Message, message
from metrology.messages import message as _
from records.localisation import term


def source_name(source: str) -> Message:
    if source.startswith(EXTRA):
        return message("%(text)s", text=source.partition(":")[2])
    return {COVERAGE: _("A larger coverage factor"), FLOOR: _("The floor of our CMC")}.get(source) or term(
        SOURCE_NAMES[source]
    )
