from django.dispatch import Signal

assessed = Signal()
"""Sent with `assessment`, inside the transaction that stores it."""
