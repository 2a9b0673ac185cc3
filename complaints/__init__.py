"""Complaints and appeals, nonconforming work, corrective actions, and risks."""

import compatibility  # noqa: F401
