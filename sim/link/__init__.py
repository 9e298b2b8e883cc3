"""Simulating a link, whose cores take and give endless streams."""
