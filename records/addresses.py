"""The installation's address, for what leaves it. Nothing gives an address that its reader could not open."""

import ipaddress
from urllib.parse import urlsplit

from django.conf import settings

_PRIVATE_DOMAINS = (".local", ".localdomain", ".lan", ".home", ".corp", ".internal", ".intranet", ".home.arpa")


def _host(url: str) -> str:
    try:
        parts = urlsplit(url)
    except ValueError:
        return ""
    return (parts.hostname or "").rstrip(".") if parts.scheme in ("http", "https") else ""


def _number(host: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        number = ipaddress.ip_address(host)
    except ValueError:
        return None
    return getattr(number, "ipv4_mapped", None) or number


def is_shared(url: str) -> bool:
    """Whether it can lead anywhere from another computer."""
    host = _host(url)
    if number := _number(host):
        return not (number.is_loopback or number.is_unspecified)
    last = host.rpartition(".")[2]
    return bool(host) and last != "localhost" and host != "localhost.localdomain" and not last.isdecimal()


def is_public(url: str) -> bool:
    """Whether it can from outside the laboratory's own network. Only the name is judged: nothing is asked."""
    host = _host(url)
    if number := _number(host):
        return number.is_global
    return is_shared(url) and "." in host and not host.endswith(_PRIVATE_DOMAINS)


def shared_url(path: str = "/") -> str:
    """For those who have an account. Blank if only this computer could open it."""
    return settings.LIMS_URL + path if is_shared(settings.LIMS_URL) else ""


def public_url(path: str = "/") -> str:
    """For documents, which go to anyone and are kept for good. Blank without a public address that someone chose."""
    return settings.LIMS_URL + path if settings.LIMS_URL_IS_CHOSEN and is_public(settings.LIMS_URL) else ""
