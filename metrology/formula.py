"""A measurement model written as a formula. It is parsed into arithmetic, and never run as code."""

import math
import operator
import re
from collections.abc import Callable, Collection, Mapping
from typing import Any

import numpy as np

from metrology.messages import InputError
from metrology.messages import message as _

LONGEST = 2000
DEEPEST = 40

Node = Callable[[Mapping[str, Any]], Any]

_TOKEN = re.compile(r"\s*(?:((?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)|([^\W\d]\w*)|(\*\*|[-+*/^(),])|(\S))")
_SIGNS = str.maketrans("−×·÷", "-**/")
_OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
_CONSTANTS = {"pi": math.pi, "e": math.e}
# Each function's name in GTC and in numpy, and how many arguments it takes.
_FUNCTIONS = {
    **{name: (name, name, 1) for name in ("sqrt", "exp", "log", "log10", "sin", "cos", "tan", "sinh", "cosh", "tanh")},
    **{f"a{name}": (f"a{name}", f"arc{name}", 1) for name in ("sin", "cos", "tan")},
    "ln": ("log", "log", 1),
    "abs": ("magnitude", "abs", 1),
    "atan2": ("atan2", "arctan2", 2),
    "pow": ("pow", "power", 2),
}


def _call(name: str, arguments: list[object]) -> Any:
    in_gtc, in_numpy, _count = _FUNCTIONS[name]
    if all(isinstance(argument, np.ndarray | float) for argument in arguments):
        return getattr(np, in_numpy)(*arguments)
    import GTC

    return getattr(GTC, in_gtc)(*(float(a) if isinstance(a, float) else a for a in arguments))


class _Parser:
    def __init__(self, text: str, names: Collection[str]) -> None:
        self.tokens = list(_TOKEN.finditer(text.translate(_SIGNS)))
        self.names, self.at, self.depth = names, 0, 0
        self.used: set[str] = set()

    def _take(self, *signs: str) -> str:
        sign = self.tokens[self.at][3] if self.at < len(self.tokens) else None
        if sign not in signs:
            return ""
        self.at += 1
        return str(sign)

    def _unexpected(self) -> InputError:
        if self.at >= len(self.tokens):
            return InputError(_("The model ends too soon."))
        token = self.tokens[self.at]
        text = token[0].strip()
        return InputError(
            _("The model cannot have “%(text)s” at position %(at)s.", text=text, at=token.end() - len(text) + 1)
        )

    def _chain(self, signs: str, operand: Callable[[], Node]) -> Node:
        """A flat list, so that a long sum is not a deep tree."""
        first, rest = operand(), []
        while sign := self._take(*signs):
            rest.append((_OPERATORS[sign], operand()))

        def evaluate(inputs: Mapping[str, Any]) -> Any:
            value = first(inputs)
            for apply, node in rest:
                value = apply(value, node(inputs))
            return value

        return evaluate if rest else first

    def _sum(self) -> Node:
        return self._chain("+-", lambda: self._chain("*/", self._factor))

    def _factor(self) -> Node:
        self.depth += 1
        if self.depth > DEEPEST:
            raise InputError(_("The model is nested more than %(most)s deep.", most=DEEPEST))
        try:
            if sign := self._take("-", "+"):
                signed = self._factor()
                return signed if sign == "+" else lambda inputs: -signed(inputs)
            base = self._atom()
            if not self._take("**", "^"):
                return base
            exponent = self._factor()
            return lambda inputs: _call("pow", [base(inputs), exponent(inputs)])
        finally:
            self.depth -= 1

    def _closed(self, node: Node) -> Node:
        if not self._take(")"):
            raise self._unexpected()
        return node

    def _atom(self) -> Node:
        if self._take("("):
            return self._closed(self._sum())
        number, name = self.tokens[self.at].group(1, 2) if self.at < len(self.tokens) else (None, None)
        if not number and not name:
            raise self._unexpected()
        self.at += 1
        if name and self._take("("):
            return self._closed(self._function(name))
        if name and name in self.names:
            self.used.add(name)
            return operator.itemgetter(name)
        if name and name not in _CONSTANTS:
            raise InputError(_("The model uses “%(name)s”, which is none of the inputs.", name=name))
        constant = _CONSTANTS[name] if name else float(str(number))
        return lambda inputs: constant

    def _function(self, name: str) -> Node:
        arguments = [self._sum()]
        while self._take(","):
            arguments.append(self._sum())
        if name not in _FUNCTIONS or len(arguments) != _FUNCTIONS[name][2]:
            listed = ", ".join(f"{known}({', '.join('xy'[: form[2]])})" for known, form in _FUNCTIONS.items())
            raise InputError(
                _("The model cannot call “%(name)s” like this. It knows: %(names)s.", name=name, names=listed)
            )
        return lambda inputs: _call(name, [argument(inputs) for argument in arguments])

    def parse(self) -> Node:
        node = self._sum()
        if self.at < len(self.tokens):
            raise self._unexpected()
        return node


def parse_formula(text: str, names: Collection[str]) -> tuple[Node, set[str]]:
    """The model, and the names that it uses."""
    if len(text) > LONGEST:
        raise InputError(_("The model is longer than %(most)s characters.", most=LONGEST))
    parser = _Parser(text, names)
    return parser.parse(), parser.used
