"""The currency that a time zone suggests. A browser knows its zone, and no currency."""

from functools import cache
from importlib.resources import files

from laboratory.models.laboratory import countries_by_zone

_SHARED = {
    "EUR": "AD AT AX BE BG CY DE EE ES FI FR GF GP GR HR IE IT LT LU LV MC ME MQ MT NL PT RE SI SK SM VA YT",
    "USD": "EC GU PA PR SV TL US VI",
    "GBP": "GB GG IM JE",
    "CHF": "CH LI",
    "DKK": "DK FO GL",
    "XAF": "CF CG CM GA GQ TD",
    "XOF": "BF BJ CI GW ML NE SN TG",
}
# An ISO 4217 code for one country begins with that country's code.
_NATIONAL = (
    "AED ALL AMD AOA ARS AUD AZN BAM BBD BDT BHD BND BOB BRL BSD BWP BYN BZD CAD CDF CLP CNY COP CRC CUP CZK DOP DZD "
    "EGP ETB FJD GEL GHS GTQ GYD HKD HNL HTG HUF IDR ILS INR IQD IRR ISK JMD JOD JPY KES KGS KHR KRW KWD KZT LAK LBP "
    "LKR LYD MAD MDL MGA MKD MMK MNT MOP MUR MWK MXN MYR MZN NAD NGN NIO NOK NPR NZD OMR PEN PGK PHP PKR PLN PYG QAR "
    "RON RSD RUB RWF SAR SDG SEK SGD SRD THB TJS TND TRY TTD TWD TZS UAH UGX UYU UZS VES VND ZAR ZMW"
)


@cache
def currencies_by_zone() -> dict[str, str]:
    by_country = {code[:2]: code for code in _NATIONAL.split()}
    by_country |= {country: code for code, countries in _SHARED.items() for country in countries.split()}
    zones = countries_by_zone()
    # Browsers still report former names, such as Asia/Calcutta.
    lines = files("tzdata").joinpath("zoneinfo", "tzdata.zi").read_text("utf-8").splitlines()
    links = (line.split()[1:3] for line in lines if line.startswith("L "))
    zones = {former: zones[present] for present, former in links if present in zones} | zones
    return {zone: by_country[country] for zone, country in zones.items() if country in by_country}
