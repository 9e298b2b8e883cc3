"""Low-density parity-check codes, which are held as a sparse matrix and never as a generator."""
