"""Diagrams as SVG: a record's process, and trees."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.template.loader import render_to_string
from django.utils.text import Truncator

from records.states import Process

_HEIGHT, _GAP, _TOP, _LETTER = 30, 36, 26, 7.4


def process_diagram(process: Process) -> str:
    """States stand in a row. Neighbours join directly; other moves arch over, and moves back pass under."""
    boxes: dict[str, dict[str, float]] = {}
    left, gap, padding = 2.0, *((_GAP, 28) if len(process.states) < 8 else (18, 16))
    for state, label in process.states.items():
        width = padding + _LETTER * len(label)
        boxes[state] = {"left": left, "width": width, "middle": left + width / 2}
        left += width + gap
    order = list(boxes)
    arrows = []
    for source, target in process.moves:
        start, end = boxes[source], boxes[target]
        distance = order.index(target) - order.index(source)
        if distance == 1:
            arrows.append(f"M{start['left'] + start['width']:.1f} {_TOP + _HEIGHT / 2}H{end['left'] - 2:.1f}")
        elif distance:
            y, side = (_TOP, -1) if distance > 0 else (_TOP + _HEIGHT, 1)
            arrows.append(f"M{start['middle']:.1f} {y}v{side * 16}H{end['middle']:.1f}v{-side * 14}")
    context = {
        "width": round(left - gap + 2),
        "top": _TOP,
        "height": _HEIGHT,
        "arrows": arrows,
        "boxes": [box | {"label": process.states[s], "is_current": s == process.current} for s, box in boxes.items()],
        "current": process.states[process.current],
    }
    return render_to_string("ui/parts/process.svg", context)


@dataclass(frozen=True)
class Node:
    title: str
    detail: str = ""
    url: str = ""
    children: Sequence["Node"] = ()
    is_marked: bool = False


_NODE_WIDTH, _COLUMN, _ROW = 236, 272, 52


def tree_diagram(root: Node) -> str:
    """From left to right, with a row for each leaf."""
    boxes: list[dict[str, Any]] = []
    lines: list[str] = []

    def place(node: Node, left: int, row: int) -> tuple[int, int]:
        """Gives its top, and the next free row."""
        tops, free = [], row
        for child in node.children:
            top, free = place(child, left + _COLUMN, free)
            tops.append(top)
        top = (tops[0] + tops[-1]) // 2 if tops else row * _ROW + 2
        lines.extend(f"M{left + _NODE_WIDTH} {top + 22}h16V{end + 22}H{left + _COLUMN}" for end in tops)
        shown = {"title": Truncator(node.title).chars(35), "detail": Truncator(node.detail).chars(40)}
        boxes.append({"node": node, "left": left, "top": top, **shown})
        return top, max(free, row + 1)

    rows = place(root, 2, 0)[1]
    width = max(box["left"] for box in boxes) + _NODE_WIDTH + 2
    context = {"width": width, "height": rows * _ROW, "box_width": _NODE_WIDTH, "boxes": boxes[::-1], "lines": lines}
    return render_to_string("ui/parts/tree.html", context)
