"""Majority-logic decoding of binary linear codes."""
