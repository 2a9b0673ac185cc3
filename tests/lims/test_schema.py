import json

import pytest
from django.db import connection

from tests.installation import Installation


def describe():
    """Runs inside an installation. The names that a database gives its constraints do not matter."""
    found = {}
    with connection.cursor() as cursor:
        for table in connection.introspection.table_names(include_views=True):
            if table == "auth_group_permissions":  # unused, and Django's own migration gives it a wider id
                continue
            columns = connection.introspection.get_table_description(cursor, table)
            constraints = connection.introspection.get_constraints(cursor, table).values()
            found[table] = {
                "columns": sorted(str((c.name, c.type_code, c.display_size, c.null_ok, c.default)) for c in columns),
                "constraints": sorted(str(sorted((c | {"definition": ""}).items())) for c in constraints),
                "rows": cursor.execute(f"SELECT COUNT(*) FROM {table}").fetchone()[0],
            }
    print(json.dumps(found))


@pytest.mark.installation
def test_a_new_database_is_as_the_migrations_would_leave_it(tmp_path):
    found = []
    for way in ("migrate", "migrate_by_steps"):
        with Installation(tmp_path / way) as lims:
            found.append(json.loads(lims.call(__name__, f"from lims import schema; schema.{way}(); describe()")))
    assert "calibration_certificate" in found[0]
    assert found[0] == found[1]
