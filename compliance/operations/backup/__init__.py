"""Backups in a form that does not depend on the database. `docs/operations.md` describes the format."""
