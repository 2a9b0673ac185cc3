"""Procedures, calibration jobs and certificates."""
