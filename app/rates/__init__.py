"""Limits on how often something may be done. They are kept in the database, for every process."""
