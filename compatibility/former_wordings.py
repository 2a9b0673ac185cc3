"""Texts that a release stored in audits, investigations and calculations, and that the code no longer has.

A stored message is translated when it is shown, so naming them here keeps them in the catalogue.
"""

from gettext import gettext as _

FORMER_WORDINGS = (
    _("A figure of the equipment was entered wrongly"),
    _("At %(nominal)s °C a reading of %(name)s means %(celsius)s °C. Check the reading, its column and its unit."),
    _("At %(nominal)s °C no row has a reading from every reference."),
    _("At %(nominal)s °C there is no reading of the item."),
    _("Check the readings of %(name)s at %(nominal)s °C, and their unit."),
    _("No figure of the equipment was edited, or is out by a power of ten."),
    _("The certificate states a departure: %(text)s"),
    _("U is"),
    _("drift in a year, with its sign"),
    _("factor k"),
    _("largest U"),
    _("largest change between calibrations, ±"),
    _("largest error, ±"),
    _("largest relative U"),
    _("largest relative change between calibrations, ±"),
    _("self-heating, at most"),
    _("worst stability, ±"),
    _("worst uniformity, ±"),
)
