"""The display of an item that makes its own temperature, which the references then measure."""

from metrology.sensors.indication import Indication
from metrology.sensors.sensor import Method


class BlockController(Indication, frozen=True, tag="block-controller"):
    method = Method.AS_A_SOURCE
    is_averaged = True
    unsteadiness = 10.0


class ChamberController(Indication, frozen=True, tag="chamber-controller"):
    method = Method.AS_A_SOURCE
    wildness = 2.0
    unsteadiness = 70.0
