"""The sensors, one module each. `AnySensor` is their registry."""

from typing import get_args

from metrology.curves import CurveData
from metrology.messages import InputError, Message
from metrology.messages import message as _
from metrology.sensors.controller import BlockController, ChamberController
from metrology.sensors.glass import Glass
from metrology.sensors.hygrometers import (
    AirIndication,
    DewPointMeter,
    HumidityController,
    HumidityTransmitter,
    Hygrometer,
    Saturator,
)
from metrology.sensors.indication import Indication
from metrology.sensors.platinum import Platinum
from metrology.sensors.sensor import CurveForm, Sensor
from metrology.sensors.simulator import Simulator
from metrology.sensors.sprt import Sprt
from metrology.sensors.thermistor import Thermistor
from metrology.sensors.thermocouple import Thermocouple
from metrology.sensors.transmitter import Transmitter

AnySensor = (
    Platinum
    | Indication
    | Thermocouple
    | Thermistor
    | Transmitter
    | Simulator
    | Glass
    | Sprt
    | BlockController
    | ChamberController
    | Hygrometer
    | HumidityController
    | HumidityTransmitter
    | DewPointMeter
    | Saturator
    | AirIndication
)

SENSORS: tuple[type[Sensor], ...] = get_args(AnySensor)
TERM_NAMES: dict[str, Message] = {name: label for sensor in SENSORS for name, label in sensor.sources.items()}
CURVE_FORMS: dict[str, CurveForm] = {name: form for sensor in SENSORS for name, form in sensor.curves.items()}
GIVEN_CURVES = [name for name, form in CURVE_FORMS.items() if form.is_given]
CURVES_FROM_A_TABLE = [name for one in SENSORS if one.unfitted() for name, form in one.curves.items() if form.is_fitted]


def owner_of(curve: str, among: list[str]) -> type[Sensor]:
    if curve not in among:
        raise InputError(
            _("There is no curve named “%(name)s”. Choose from: %(names)s.", name=curve, names=", ".join(among))
        )
    return next(sensor for sensor in SENSORS if curve in sensor.curves)


def sensor_of(data: CurveData) -> Sensor:
    return owner_of(data.name, GIVEN_CURVES).of_curve(data)
