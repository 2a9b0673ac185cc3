"""Diagrams as SVG: a record's process, and trees."""

from collections.abc import Sequence
from dataclasses import dataclass
from textwrap import wrap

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
    boxes: list[dict[str, object]] = []
    lines: list[str] = []
    lefts: list[int] = []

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
        lefts.append(left)
        return top, max(free, row + 1)

    rows = place(root, 2, 0)[1]
    width = max(lefts) + _NODE_WIDTH + 2
    context = {"width": width, "height": rows * _ROW, "box_width": _NODE_WIDTH, "boxes": boxes[::-1], "lines": lines}
    return render_to_string("ui/parts/tree.html", context | {"root": root})


_BONE, _LINE, _LEAN = 270, 16, 50


def fishbone_diagram(effect: str, branches: Sequence[tuple[str, Sequence[str]]]) -> str:
    """Causes on bones that lean towards their effect. The first half of the branches stands above the spine."""
    half = (len(branches) + 1) // 2
    wrapped = [[wrap(cause, 34) for cause in causes] for _label, causes in branches]
    needed = [sum(len(lines) * _LINE + 10 for lines in causes) for causes in wrapped]
    above, below = (max([40, *side]) + 14 for side in (needed[:half], needed[half:]))
    spine, head, bones = above + 24, half * _BONE + 30, []
    for at, ((label, _causes), causes) in enumerate(zip(branches, wrapped, strict=True)):
        root, tip = (at % half + 1) * _BONE + 10, 24 if at < half else spine + below
        path, lines, y = f"M{root} {spine}L{root - _LEAN} {tip}", [], min(tip, spine) + 8
        for own in causes:
            y += len(own) * _LINE + 10
            x = round(root - _LEAN * (y - 8 - spine) / (tip - spine))
            path += f"M{x} {y - 8}h-200"
            lines += [(root - _LEAN - 4, y - 12 - _LINE * up, text) for up, text in enumerate(own[::-1])]
        bones.append(
            {"label": label, "x": root - _LEAN, "y": tip + (-8 if at < half else 17), "path": path, "lines": lines}
        )
    title = wrap(effect, 22, max_lines=5, placeholder="…")
    top = spine - len(title) * _LINE // 2 - 8
    context = {
        "width": head + 172,
        "height": spine + below + 24,
        "spine": spine,
        "head": head,
        "head_top": top,
        "head_height": len(title) * _LINE + 16,
        "effect": [(top + 20 + _LINE * at, text) for at, text in enumerate(title)],
        "bones": bones,
        "said": " ".join(f"{label}: {'; '.join(causes)}." for label, causes in branches if causes),
    }
    return render_to_string("ui/parts/fishbone.svg", context)


_STOP_WIDTH, _STOP_HEIGHT, _ACROSS = 200, 74, 4
_TONES = {"good": ("#1b6b45", "#e6f3ec"), "warn": ("#855000", "#fdf3df"), "bad": ("#b3261e", "#fcebe9")}


def walk_diagram(stops: Sequence[tuple[str, str, str, str]]) -> str:
    """Stops of title, detail, tone and address, along a path that turns at the end of each row."""
    boxes, arrows = list[dict[str, object]](), []
    for at, (title, detail, tone, url) in enumerate(stops):
        row, column = divmod(at, _ACROSS)
        left = 2 + (_ACROSS - 1 - column if row % 2 else column) * (_STOP_WIDTH + 28)
        top = 2 + row * (_STOP_HEIGHT + 22)
        if column:
            arrows.append(f"M{left + _STOP_WIDTH + 28} {top + 37}h-26" if row % 2 else f"M{left - 28} {top + 37}h26")
        elif row:
            arrows.append(f"M{left + _STOP_WIDTH // 2} {top - 22}v20")
        lines = [(top + 21 + _LINE * up, text) for up, text in enumerate(wrap(title, 27, max_lines=2, placeholder="…"))]
        boxes.append({"left": left, "top": top, "lines": lines, "detail": detail, "tone": _TONES[tone], "url": url})
    context = {"boxes": boxes, "arrows": arrows, "height": top + _STOP_HEIGHT + 2}
    return render_to_string("ui/parts/walk.svg", context)
