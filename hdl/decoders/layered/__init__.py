"""Layered min-sum with stored messages, for any sparse parity-check matrix."""
