"""Equipment and customers' items, and their calibrations."""

import compatibility  # noqa: F401
