"""The statistics and the timetable of an intercomparison."""
