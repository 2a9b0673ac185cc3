"""Calibration of a thermometer by comparison or in fixed points (COOMET R/T/33)."""
