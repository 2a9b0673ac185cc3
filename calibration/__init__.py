"""Procedures, calibration jobs and certificates."""

import compatibility  # noqa: F401
