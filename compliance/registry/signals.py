from django.dispatch import Signal

stable_retiring = Signal()
"""Sent with `stable` in the transaction that retires it. A receiver can object by raising `ValidationError`."""
