"""Worked examples of intercomparisons. Those of ISO 13528 are as the package pt13528 0.1.8 quotes them."""

from collections.abc import Iterator
from decimal import Decimal

from metrology.proficiency.results import Measured, Method
from metrology.proficiency.scoring import evaluate
from metrology.published.checks import Check, check

ATRAZINE = (
    "0.04 0.055 0.178 0.202 0.206 0.227 0.228 0.23 0.23 0.235 0.236 0.237 0.243 0.244 0.245 0.2555 0.26 0.264 0.267 "
    "0.27 0.273 0.274 0.274 0.278 0.2811 0.287 0.287 0.288 0.289 0.295 0.296 0.311 0.331 0.4246"
)
# Laboratory, value, U and k; then z, z′, ζ and En.
MERCURY = [
    ("L04", "0.013", "0.003", "2", "-4.70", "-3.99", "-7.10", "-3.55"),
    ("L05", "0.013", "0.007", "2", "-4.70", "-3.99", "-5.75", "-2.88"),
    ("L23", "0.0135", "0.00108", "1.732", "-4.62", "-3.93", "-7.35", "-3.69"),
    ("L02", "0.014", "0.004", "2", "-4.55", "-3.86", "-6.58", "-3.29"),
    ("L15", "0.014", "0.0005", "2", "-4.55", "-3.86", "-7.30", "-3.65"),
    ("L06", "0.016", "0.003", "2", "-4.24", "-3.60", "-6.41", "-3.21"),
    ("L09", "0.017", "0.008", "2", "-4.09", "-3.47", "-4.71", "-2.36"),
    ("L26", "0.019", "0.003", "2", "-3.79", "-3.22", "-5.73", "-2.86"),
    ("L12", "0.0239", "0.0036", "2", "-3.05", "-2.59", "-4.49", "-2.24"),
    ("L03", "0.037", "0.013", "2", "-1.06", "-0.90", "-0.91", "-0.46"),
    ("L29", "0.039", "0.007", "2", "-0.76", "-0.64", "-0.93", "-0.46"),
    ("L07", "0.04", "0.008", "2", "-0.61", "-0.51", "-0.70", "-0.35"),
    ("L21", "0.04", "0.03", "2", "-0.61", "-0.51", "-0.26", "-0.13"),
    ("L25", "0.04", "0.01", "2", "-0.61", "-0.51", "-0.62", "-0.31"),
    ("L16", "0.0424", "0.008", "2", "-0.24", "-0.21", "-0.28", "-0.14"),
    ("L08", "0.044", "0.007", "2", "0.00", "0.00", "0.00", "0.00"),
    ("L10", "0.045", "0.007", "2", "0.15", "0.13", "0.19", "0.09"),
    ("L24", "0.045", "0.005", "2", "0.15", "0.13", "0.21", "0.10"),
    ("L18", "0.046", "0.007", "2", "0.30", "0.26", "0.37", "0.19"),
    ("L28", "0.049", "0.0072", "2", "0.76", "0.64", "0.92", "0.46"),
    ("L01", "0.053", "0.007", "2", "1.36", "1.16", "1.67", "0.83"),
]
# From the tests of PTB's D-Comparison-Backend: values, U and |En|.
PTB = (
    "5.16993 5.16986 5.169886 5.169979 5.16995 5.169875 5.1699 5.17006 5.17066 5.1696 5.170025 5.16995",
    "88e-6 86e-6 100e-6 62e-6 108e-6 100e-6 400e-6 160e-6 200e-6 260e-6 120e-6 200e-6",
    "0.25 1.13 0.68 0.53 0.01 0.80 0.13 0.70 3.59 1.36 0.64 0.00",
)
# Values and standard uncertainties. τ is the paper's; the rest is R's metafor, as statsmodels quotes it.
KACKER = ("61.0 61.4 62.21 62.3 62.34 62.6 62.7 62.84 65.9", "0.45 1.1 0.3 0.45 0.62 0.75 0.26 0.15 1.35")


def results(values: str, sizes: str = "", k: int = 2) -> list[Measured]:
    own = sizes.split()
    return [
        Measured(str(at + 1), "", Decimal(value), Decimal(own[at]) if own else None, Decimal(k))
        for at, value in enumerate(values.split())
    ]


def _iso_13528() -> Iterator[Check]:
    found, source = evaluate(results(ATRAZINE), Method.ALGORITHM_A), "ISO 13528:2022, E.3"
    yield check(source, "x*", "0.2570", found.rows[0].assigned)
    yield check(source, "s*", "0.0395", found.summaries[0].robust_sd or 0)
    yield check(source, "u(x*)", "0.0085", found.rows[0].assigned_U / 2)
    given = [Measured(row[0], "", Decimal(row[1]), Decimal(row[2]), Decimal(row[3])) for row in MERCURY]
    found = evaluate(given, Method.INTERPOLATED, results("0.044", "0.0082"), 0.0066)
    for row, own in zip(MERCURY, found.rows, strict=True):
        scores = {"z": own.z, "z′": own.z_prime, "ζ": own.zeta, "En": own.En}
        for (name, value), published in zip(scores.items(), row[4:], strict=True):
            yield check("ISO 13528:2022, E.4", f"{name}({row[0]})", published, value or 0)


def _weighted() -> Iterator[Check]:
    found = evaluate(results(*PTB[:2]), Method.WEIGHTED_MEAN)
    for published, row in zip(PTB[2].split(), found.rows, strict=True):
        yield check("PTB, D-Comparison", f"|En({row.result.lab})|", published, abs(row.En or 0))
    given, source = results(*KACKER, k=1), "Kacker (2004), metafor"
    for method, name, value, u, tau in (
        (Method.WEIGHTED_MEAN, "w", "62.583397", "0.107846", ""),
        (Method.DERSIMONIAN_LAIRD, "DL", "62.390139", "0.245750", "0.5367"),
        (Method.MANDEL_PAULE, "MP", "62.407620", "0.338031", "0.8399"),
    ):
        found = evaluate(given, method)
        summary = found.summaries[0]
        yield check(source, f"x({name})", value, found.rows[0].assigned)
        yield check(source, f"u({name})", u, found.rows[0].assigned_U / 2)
        if tau:
            yield check(source, f"τ({name})", tau, summary.tau or 0)
        elif summary.consistency:
            yield check(source, "χ²", "24.801898", summary.consistency.chi2)
            yield check(source, "p", "0.001679", summary.consistency.p)


def checks() -> Iterator[Check]:
    yield from _iso_13528()
    yield from _weighted()
