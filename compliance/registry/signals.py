from django.dispatch import Signal

stable_retiring = Signal()
"""Sent with `stable` in the transaction that retires it. A receiver can object by raising `ValidationError`."""

farm_moving = Signal()
"""Sent with `farm` in the transaction that changes its province. A receiver can object in the same way."""
