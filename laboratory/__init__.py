"""The laboratory, its accredited scope, the organisations it works for, and people."""

import compatibility  # noqa: F401
