"""Tables of the standards, and figures from other laboratories' published certificates."""

from collections.abc import Iterator

from metrology.curves import CurveData
from metrology.fitting import fit
from metrology.its90 import reference_ratio
from metrology.published.checks import Check, check

_IEC_60751 = {
    -200: "18.52",
    -150: "39.72",
    -100: "60.26",
    -50: "80.31",
    0: "100.00",
    50: "119.40",
    100: "138.51",
    200: "175.86",
    300: "212.05",
    400: "247.09",
    500: "280.98",
    600: "313.71",
    700: "345.28",
    850: "390.48",
}
# With the three values that amendment 1 corrected.
_IEC_751 = {-23: "90.98", 100: "138.50", 230: "186.82", 812: "379.08"}
_REFERENCE_RATIOS = {
    -259.3467: "0.00119007",
    -248.5939: "0.00844974",
    -218.7916: "0.09171804",
    -189.3442: "0.21585975",
    -38.8344: "0.84414211",
    0.01: "1.00000000",
    29.7646: "1.11813889",
    156.5985: "1.60980185",
    231.928: "1.89279768",
    419.527: "2.56891730",
    660.323: "3.37600860",
    961.78: "4.28642053",
}

# An SPRT's demonstration certificate by Isotech: the coefficients, and W at each temperature.
_SPRT = {
    "Hg-Ga": ({"a": -0.000279669475795774, "b": -0.0003199472366290438}, {"-38.8344": 0.8441779, "29.7646": 1.1181014}),
    "TPW-Al": (
        {"a": -0.0002982376094442697, "b": -2.3472161369208e-05, "c": 5.058518332814592e-06},
        {"231.927": 1.8925127, "419.527": 2.5684113, "660.32": 3.375226},
    ),
}

# A Pt100's table in the tests of CBK PAN's its90 library. Its large a shows up a deviation function fed with Wr.
_PT100 = CurveData(
    "its90:TPW-Zn",
    {"Rtpw": 99.9968, "a": -0.01949075, "b": -0.0002148739},
    CurveData("its90:Ar-TPW", {"Rtpw": 99.9968, "a": -0.01951465, "b": -0.0001742478}),
)
_PT100_TABLE = {
    -180: "27.04829",
    -100: "60.2248",
    -20: "92.14476",
    60: "123.2507",
    140: "153.5989",
    220: "183.2005",
    300: "212.0659",
}

# PTB's good-practice certificate for a Pt100.
_PTB_CELSIUS = [-0.001, 10.001, 20.001, 29.999, 39.999, 49.999, 60.0, 30.001, 0.001]
_PTB_OHMS = [100.022, 103.9329, 107.83, 111.713, 115.5841, 119.4422, 123.288, 111.7131, 100.0224]
_PTB_CURVE = CurveData("cvd", {"R0": 100.0225, "A": 0.0039155, "B": -6.469e-07})


def checks() -> Iterator[Check]:
    for source, name, table in (
        ("IEC 60751:2022, A", "iec60751", _IEC_60751),
        ("IEC 751:1983, I", "iec751-1983", _IEC_751),
    ):
        curve = CurveData(name).curve()
        for celsius, ohms in table.items():
            yield check(source, f"R({celsius} °C) / Ω", ohms, curve.ohms(celsius))
    for fixed_point, ratio in _REFERENCE_RATIOS.items():
        yield check("ITS-90", f"Wr({fixed_point} °C)", ratio, reference_ratio(fixed_point))
    for sub_range, (coefficients, ratios) in _SPRT.items():
        curve = CurveData(f"its90:{sub_range}", {"Rtpw": 1.0, **coefficients}).curve()
        for printed, w in ratios.items():
            yield check(f"Isotech, {sub_range}", f"t(W = {w}) / °C", printed, curve.celsius(w), "0.00002")
    for celsius, ohms in _PT100_TABLE.items():
        yield check("CBK PAN, Pt100", f"R({celsius} °C) / Ω", ohms, _PT100.curve().ohms(celsius), "0.00006")
    ours, theirs = fit("cvd", _PTB_CELSIUS, _PTB_OHMS).curve.curve(), _PTB_CURVE.curve()
    for celsius in (0, 30, 60):  # the coefficients differ in their last digits; it is the curves that must agree
        yield check(
            "PTB, Pt100",
            f"t(R = {theirs.ohms(celsius):.4f} Ω) / °C",
            f"{celsius}.000",
            ours.celsius(theirs.ohms(celsius)),
            "0.001",
        )
