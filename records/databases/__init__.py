"""Django's two database backends, made to agree on case and order whatever the database's locale."""
