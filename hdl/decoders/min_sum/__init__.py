"""The min-sum decoder: a ring of soft values, its check units, and its status."""
