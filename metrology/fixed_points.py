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
