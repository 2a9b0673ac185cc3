"""The relative humidity over saturated salt solutions (OIML R 121:1996, table 1)."""

from decimal import Decimal

import numpy as np

from metrology.messages import InputError
from metrology.messages import message as _
from metrology.rounding import round_to_place

_STEP = 5
# The lowest temperature, and the values from there. Below 25 °C the table gives only a scatter for LiCl.
SALTS = {
    "CsF": (15, "4.3 3.8 3.4 3.0 2.7 2.4 2.2 2.1 2.0 2.0 2.1 2.2 2.4 2.6"),
    "LiBr": (5, "7.4 7.1 6.9 6.6 6.4 6.2 6.0 5.8 5.7 5.5 5.4 5.3 5.3 5.2 5.2 5.2"),
    "LiCl": (25, "11.3 11.3 11.3 11.2 11.2 11.1 11.0 11.0 10.9 10.8 10.6 10.5"),
    "CH3COOK": (10, "23.4 23.4 23.1 22.5 21.6"),
    "MgCl2": (5, "33.6 33.5 33.3 33.1 32.8 32.4 32.1 31.6 31.1 30.5 29.9 29.3 28.5 27.8 26.9 26.1"),
    "K2CO3": (5, "43.1 43.1 43.2 43.2 43.2 43.2"),
    "NaBr": (5, "63.5 62.2 60.7 59.1 57.6 56.0 54.6 53.2 52.0 50.9 50.2 49.7 49.5 49.7 50.3 51.4"),
    "KI": (5, "73.3 72.1 71.0 69.9 68.9 67.9 67.0 66.1 65.3 64.5 63.8 63.1 62.5 61.9 61.4 61.0"),
    "NaCl": (5, "75.7 75.7 75.6 75.5 75.3 75.1 74.9 74.7 74.5 74.5 74.5 74.4 74.2 74.1 74.0 73.9"),
    "KCl": (5, "87.7 86.8 85.9 85.1 84.2 83.6 83.0 82.3 81.7 81.2 80.7 80.3 79.9 79.5 79.2 78.9"),
    "K2SO4": (5, "98.5 98.2 97.9 97.6 97.3 97.0 96.7 96.4 96.1 95.8"),
}


def over_salt(salt: str, celsius: Decimal) -> Decimal:
    """In %rh, along straight lines between the table's rows."""
    lowest, text = SALTS[salt]
    values = [float(value) for value in text.split()]
    at = range(lowest, lowest + _STEP * len(values), _STEP)
    if not at[0] <= celsius <= at[-1]:
        raise InputError(
            _("The table has %(salt)s only from %(lower)s °C to %(upper)s °C.", salt=salt, lower=at[0], upper=at[-1])
        )
    return round_to_place(float(np.interp(float(celsius), at, values)), -1)
