"""The authority's list of who must report. `registry` has the farms themselves, also those that signed up."""
