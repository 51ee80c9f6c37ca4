from django.dispatch import Signal

permits_changed = Signal()
"""Sent with `farm_ids`, inside the transaction that confirms or withdraws permits of theirs."""
