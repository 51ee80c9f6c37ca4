from django.dispatch import Signal

farm_exporting = Signal()
"""Sent with `farm` and the `archive` of its export, to which later apps add what the farm itself may see."""
