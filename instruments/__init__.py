"""Equipment and customers' items, and their calibrations."""
