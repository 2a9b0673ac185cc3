"""One order for both databases: case and accents do not count, ñ follows n, and what has no value comes last."""

import string
import unicodedata
from collections.abc import Iterator
from itertools import chain

from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.models import CharField, Func, OrderBy, TextField
from django.db.models.expressions import Col, Ref
from django.db.models.sql.compiler import SQLCompiler
from django.db.models.sql.constants import LOUTER

from records.databases.case import Sql

_LATIN, _GREEK, _CYRILLIC = chain(range(0xC0, 0x180), range(0x218, 0x21C)), range(0x386, 0x3CF), range(0x400, 0x460)
_STROKED = dict(zip("øđħłıßæœ", "odhlisao", strict=True))
_AFTER_N = "n~"


def _plain(letter: str) -> str:
    base = unicodedata.normalize("NFD", letter)[0].lower()
    return _STROKED.get(base, base)


# PostgreSQL looks through them in turn, so the commonest come first.
_LETTERS = f" {string.ascii_letters}{string.digits}{''.join(map(chr, chain(_LATIN, _GREEK, _CYRILLIC)))}"
_PLAIN = "".join(map(_plain, _LETTERS))
_ACCENTS = "".join(map(chr, range(0x300, 0x329)))
_TABLE = str.maketrans(_LETTERS, _PLAIN, _ACCENTS)


def sort_key(text: str | None) -> str | None:
    return text and text.replace("ñ", _AFTER_N).replace("Ñ", _AFTER_N).translate(_TABLE)


class _SortKey(Func):
    """`sort_key` in SQL, with a short cut for text that is all ASCII."""

    def _written(self, compiler: SQLCompiler, template: str) -> Sql:
        column, values = compiler.compile(self.source_expressions[0])
        return template.replace("{}", column), values

    def as_sqlite(self, compiler: SQLCompiler, connection: BaseDatabaseWrapper, **extra: object) -> Sql:
        is_ascii = "length({}) = length(CAST({} AS BLOB))"
        return self._written(compiler, f"CASE WHEN {is_ascii} THEN lower({{}}) ELSE sort_key({{}}) END")

    def as_postgresql(self, compiler: SQLCompiler, connection: BaseDatabaseWrapper, **extra: object) -> Sql:
        spelt = f"replace(replace({{}}, 'ñ', '{_AFTER_N}'), 'Ñ', '{_AFTER_N}')"
        return self._written(
            compiler,
            'CASE WHEN length({}) = octet_length({}) THEN lower({} COLLATE "C") '
            f"ELSE translate({spelt}, '{_LETTERS}{_ACCENTS}', '{_PLAIN}') END COLLATE \"C\"",
        )


class _Compiler(SQLCompiler):
    def _order_by_pairs(self) -> Iterator[tuple[OrderBy, bool]]:  # type: ignore[override]
        for order, is_selected in super()._order_by_pairs():  # type: ignore[attr-defined]
            column = (
                order.expression.get_source_expressions()[0] if isinstance(order.expression, Ref) else order.expression
            )
            if isinstance(column, Col) and not (self.query.combinator or self.query.distinct_fields):
                order, field = order.copy(), column.target
                may_be_null = field.null or self.query.alias_map[column.alias].join_type == LOUTER
                if may_be_null and not (order.nulls_first or order.nulls_last):
                    order.nulls_first, order.nulls_last = order.descending or None, not order.descending or None
                if isinstance(field, CharField | TextField) and not field.primary_key:
                    order.expression, is_selected = _SortKey(column), False
            yield order, is_selected


class Ordering:
    """For a backend's operations."""

    def compiler(self, compiler_name: str) -> type[SQLCompiler]:
        return _Compiler if compiler_name == "SQLCompiler" else super().compiler(compiler_name)  # type: ignore[misc]
