from django.dispatch import Signal

entries_appended = Signal()
"""Sent with `stable_id`, inside the transaction that appends."""
