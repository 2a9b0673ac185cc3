"""`iexact` and `icontains` for every letter. SQLite knows only A to Z, and PostgreSQL goes by its locale."""

import re
import unicodedata

from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.models import CharField, TextField, lookups
from django.db.models.sql.compiler import SQLCompiler

Sql = tuple[str, tuple[str | int, ...]]  # with its parameters


def either_case(letter: str) -> str:
    """A pattern that both databases read alike. An accent may be stored as a character of its own."""
    tried = (letter, letter.lower(), letter.upper(), letter.upper().lower(), "ς")  # Σ has two small forms
    cases = {one for one in tried if len(one) == 1 and one.casefold() == letter.casefold()}
    forms = sorted(cases | {unicodedata.normalize("NFD", one) for one in cases})
    return f"(?:{'|'.join(map(re.escape, forms))})"


def _pattern(text: str) -> str:
    return "".join(map(either_case, unicodedata.normalize("NFC", text)))


class _IExact(lookups.IExact):
    def as_sql(self, compiler: SQLCompiler, connection: BaseDatabaseWrapper) -> Sql:
        own, values = super().as_sql(compiler, connection)
        if not isinstance(self.rhs, str):
            return own, values
        strict, patterns = lookups.Regex(self.lhs, rf"\A{_pattern(self.rhs)}\Z").as_sql(compiler, connection)
        # The database's own test is the quicker, but may take the Turkish ı for an i.
        return (f"({own} AND {strict})", (*values, *patterns)) if self.rhs.isascii() else (strict, patterns)


class _IContains(lookups.IContains):
    def as_sql(self, compiler: SQLCompiler, connection: BaseDatabaseWrapper) -> Sql:
        if not isinstance(self.rhs, str) or self.rhs.isascii():
            return super().as_sql(compiler, connection)
        return lookups.Regex(self.lhs, _pattern(self.rhs)).as_sql(compiler, connection)


def register_lookups() -> None:
    for field in (CharField, TextField):
        field.register_lookup(_IExact)
        field.register_lookup(_IContains)
