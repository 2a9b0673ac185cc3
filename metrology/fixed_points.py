"""Temperatures that ITS-90 defines, in °C, and the ice point."""

from decimal import Decimal

FIXED_POINTS = {
    "Ar": Decimal("-189.3442"),
    "Hg": Decimal("-38.8344"),
    "ice": Decimal("0"),
    "TPW": Decimal("0.01"),
    "Ga": Decimal("29.7646"),
    "In": Decimal("156.5985"),
    "Sn": Decimal("231.928"),
    "Zn": Decimal("419.527"),
    "Al": Decimal("660.323"),
    "Ag": Decimal("961.78"),
}

# ITS-90, table 2: in mK for each metre of depth, and in 10⁻⁸ K/Pa. A triple point has only its own vapour.
_PER_METRE = {"Ar": 3.3, "Hg": 7.1, "TPW": -0.73, "Ga": -1.2, "In": 3.3, "Sn": 2.2, "Zn": 2.7, "Al": 1.6, "Ag": 5.4}
_PER_PASCAL = {"Ga": -2.0, "In": 4.9, "Sn": 3.3, "Zn": 4.3, "Al": 7.0, "Ag": 6.0}
_STANDARD_PASCAL = 101325


def hydrostatic_head(name: str, depth_mm: float) -> float:
    """How much warmer it is at that depth than at the surface, in kelvin."""
    return _PER_METRE.get(name, 0.0) * depth_mm * 1e-6


def pressure_shift(name: str, gas_pascal: float) -> float:
    return _PER_PASCAL.get(name, 0.0) * (gas_pascal - _STANDARD_PASCAL) * 1e-8
