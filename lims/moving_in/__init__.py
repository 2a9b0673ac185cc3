"""Brings customers, instruments and past results in from spreadsheets."""
