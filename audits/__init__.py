"""Vertical and internal audits, the readiness dashboard, the log of failures and the management review."""

import compatibility  # noqa: F401
