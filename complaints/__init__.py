"""Complaints and appeals, nonconforming work, corrective actions, and risks."""
