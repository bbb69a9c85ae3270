"""The log: one line an event, with no personal data and no secret.

Log as usual, with a fixed sentence and fields: `logger.info("Task claimed", extra={"task": 7})`.
Fields are written as they are, so give ids and never a user's words. Pass an error as `exc_info`.
"""
