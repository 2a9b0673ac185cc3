"""A record's process as a flow diagram."""

from django.template.loader import render_to_string

from records.states import Process

_HEIGHT, _GAP, _TOP, _LETTER = 30, 36, 26, 7.4


def process_diagram(process: Process) -> str:
    """States stand in a row. Neighbours join directly; other moves arch over, and moves back pass under."""
    boxes: dict[str, dict[str, float]] = {}
    left = 2.0
    for state, label in process.states.items():
        width = 28 + _LETTER * len(label)
        boxes[state] = {"left": left, "width": width, "middle": left + width / 2}
        left += width + _GAP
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
        "width": round(left - _GAP + 2),
        "top": _TOP,
        "height": _HEIGHT,
        "arrows": arrows,
        "boxes": [box | {"label": process.states[s], "is_current": s == process.current} for s, box in boxes.items()],
        "current": process.states[process.current],
    }
    return render_to_string("ui/parts/process.svg", context)
