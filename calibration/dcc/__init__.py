"""PTB's Digital Calibration Certificate: written as 3.3.0, and read from 3.1.1 on."""

DCC, SI = "https://ptb.de/dcc", "https://ptb.de/si"
KELVIN, CELSIUS = r"\kelvin", r"\degreecelsius"
OHM = r"\kilogram\metre\tothe{2}\ampere\tothe{-2}\second\tothe{-3}"
CURVE_UNCERTAINTY = "kelvinlims_curveUncertainty"  # a refType of our own, for U(t)
