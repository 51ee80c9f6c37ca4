from django.dispatch import Signal

asking_for_oversight = Signal()
"""It is sent with `farm` and `year`. Its one receiver returns that year's `Oversight`."""
