"""The editions of the standard for industrial platinum thermometers."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Edition:
    title: str
    curve: str
    rules_of: int  # the year of its classes and tests; amendments changed neither

    @property
    def is_on_ipts68(self) -> bool:
        return self.curve == "iec751-1983"


LATEST = "2022"
EDITIONS = {
    "2022": Edition("IEC 60751:2022", "iec60751", 2022),
    "2008": Edition("IEC 60751:2008", "iec60751", 2008),
    "1995": Edition("IEC 751:1983 + A1:1986 + A2:1995", "iec60751", 1983),
    "1983": Edition("IEC 751:1983 + A1:1986", "iec751-1983", 1983),
}
