from django.dispatch import Signal

assessed = Signal()
"""Sent with `assessment`, inside the transaction that stores it."""

asking_for_stated_rules = Signal()
"""It is sent with `stable` and `year`. If a current statement has that year, a receiver returns its rule set."""
