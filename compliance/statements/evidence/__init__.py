"""Writing and checking evidence bundles, free of Django. `docs/bundles.md` describes the format."""

import warnings

# pyHanko imports a class for DSA, which we never use. The warning would end up in a checker's report.
warnings.filterwarnings("ignore", "DSA is deprecated")
