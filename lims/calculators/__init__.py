"""Calculations on a file that need no database. The commands, the pages and the API all call these."""
