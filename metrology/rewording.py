"""Most sentences were written for a temperature. For another measurand their unit changes, and in these the words."""

from metrology.messages import message as _

_OTHERWISE = {
    "At %(nominal)s °C the state was not steady: the temperature moved by %(drift)s °C during the readings.": _(
        "At %(nominal)s °C the state was not steady: it moved by %(drift)s °C during the readings."
    ),
    "At %(series)s the temperature was %(celsius)s °C, far from the point.": _(
        "At %(series)s the reference value was %(celsius)s °C, far from the point."
    ),
    "At %(series)s the temperature was %(celsius)s °C, which is outside the accredited scope.": _(
        "At %(series)s the reference value was %(celsius)s °C, which is outside the accredited scope."
    ),
    "At %(series)s the temperature was %(celsius)s °C, which is outside the class's range.": _(
        "At %(series)s the reference value was %(celsius)s °C, which is outside the tolerance's range."
    ),
    "At %(series)s %(name)s is out by %(error)s °C, which is more than a working thermometer would be.": _(
        "At %(series)s %(name)s is out by %(error)s °C, which is more than a working instrument would be."
    ),
    "Every reading of %(name)s is the nominal value, wherever the bath was.": _(
        "Every reading of %(name)s is the nominal value, whatever the reference value was."
    ),
    "At every point %(name)s reads the set temperature and the reference does not, by up to %(apart)s °C. "
    "Their columns may be swapped, or the reference may be another than the one chosen.": _(
        "At every point %(name)s reads the set value and the reference does not, by up to %(apart)s °C. "
        "Their columns may be swapped, or the reference may be another than the one chosen."
    ),
    "“%(name)s” is %(size)s °C, and nearly all of U. Is it in mK?": _(
        "“%(name)s” is %(size)s °C, and nearly all of U. Check its unit."
    ),
    "%(what)s is %(size)s °C, which is very large for such equipment. Is it in mK?": _(
        "%(what)s is %(size)s °C, which is very large for such equipment."
    ),
    "At %(nominal)s °C the temperature was %(celsius)s °C, which the item is not made for.": _(
        "At %(nominal)s °C the reference value was %(celsius)s °C, which the item is not made for."
    ),
    "thermometer": _("hygrometer"),
    "Choose a thermometer among the laboratory's own equipment.": _(
        "Choose a hygrometer among the laboratory's own equipment."
    ),
    "Correction: applied temperature − indication": _("Correction: applied humidity − indication"),
    "Error: indication − applied temperature": _("Error: indication − applied humidity"),
    "reading at the ice point": _("reading over saturated NaCl"),
    "Readings at the ice point": _("Readings over saturated NaCl"),
    "Ice point": _("Over NaCl"),
    "repeatability limit at the ice point": _("repeatability limit over saturated NaCl"),
    "Spread allowed at the ice point": _("Spread allowed over saturated NaCl"),
    "Of its reading at the ice point.": _("Of its reading over saturated NaCl."),
    "At least three readings at the ice point: as it is, and after cycles over the range or a journey.": _(
        "At least three readings over saturated NaCl: as it is, and after cycles over the range or a journey."
    ),
    "What the standard shows in your ice bath. Needed unless it is damaged.": _(
        "What the standard shows in its salt cell. Needed unless it is damaged."
    ),
    "The reading at the ice point has moved by %(change)s °C. The limit is %(limit)s °C.": _(
        "The reading over the salt has moved by %(change)s °C. The limit is %(limit)s °C."
    ),
    "Its figures look a thousand times too large. They may be in mK.": _("Its figures look far too large."),
    "A figure looks a thousand times too large, and may be in mK, at: %(points)s °C.": _(
        "A figure looks far too large at: %(points)s °C."
    ),
    "nominal temperature": _("nominal value"),
    "temperature": _("value"),
    "reference temperature": _("reference value"),
    "lowest working temperature": _("lowest working value"),
    "highest working temperature": _("highest working value"),
    "Give the limits that matter. Without a range, a row applies at every temperature.": _(
        "Give the limits that matter. Without a range, a row applies at every point."
    ),
    "Without a range, a row applies at every temperature. Where two meet, the narrower holds.": _(
        "Without a range, a row applies at every point. Where two meet, the narrower holds."
    ),
    "If the complaint is about a value. Error = indication − true temperature; correction = −error.": _(
        "If the complaint is about a value. Error = indication − true value; correction = −error."
    ),
    "It looks like a temperature, and not the output.": _("It looks like a humidity, and not the output."),
    "The thermometer is unstable, and the certificate rightly says so.": _(
        "The item is unstable, and the certificate rightly says so."
    ),
    "The thermometer changed between two measurements, and the certificate was right on its day.": _(
        "The item changed between two measurements, and the certificate was right on its day."
    ),
    "Measure a thermometer with a known history against the same standards.": _(
        "Measure an item with a known history against the same standards."
    ),
    "The references scatter as the item does, so the medium's temperature was moving.": _(
        "The references scatter as the item does, so the air was not steady."
    ),
}
REWORDED = {text: other.text for text, other in _OTHERWISE.items()}


def reworded(text: str) -> str:
    return REWORDED.get(text, text)
