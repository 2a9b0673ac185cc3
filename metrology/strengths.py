from enum import StrEnum


class Strength(StrEnum):
    """Of a check on what a person entered."""

    REFUSED = "refused"  # it cannot be true
    QUERIED = "queried"  # it is probably a slip: correct it, or say why it is right
    DEVIATION = "deviation"  # from the method: queried, and printed with its reason
