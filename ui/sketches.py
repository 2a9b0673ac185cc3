"""A drawing of positions in a box, seen from the front, the right and above."""

from collections.abc import Sequence
from typing import NamedTuple

from django.template.loader import render_to_string

_LEFT, _BOTTOM, _WIDTH, _HEIGHT = 170, 275, 240, 180
_RECEDES = 120, 75  # how far the back lies to the right and above


class Spot(NamedTuple):
    """Each coordinate is from 0 to 1."""

    name: str
    across: float
    back: float
    up: float
    is_marked: bool = False


def _at(across: float, back: float, up: float) -> tuple[int, int]:
    return round(_LEFT + across * _WIDTH + back * _RECEDES[0]), round(_BOTTOM - up * _HEIGHT - back * _RECEDES[1])


def volume_sketch(spots: Sequence[Spot]) -> str:
    corners = [(x, y, z) for x in (0, 1) for y in (0, 1) for z in (0, 1)]
    edges = [
        (*_at(*one), *_at(*other), (0, 1, 0) in (one, other))
        for one in corners
        for other in corners
        if one < other and sum(a != b for a, b in zip(one, other, strict=True)) == 1
    ]
    drawn = [(spot, *_at(spot.across, spot.back, spot.up), _at(spot.across, spot.back, 0)[1]) for spot in spots]
    return render_to_string("ui/sketch.svg", {"edges": edges, "spots": drawn, "front": _at(0.5, 0, 0)})
