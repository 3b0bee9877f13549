"""Choosing the one order at which a sweep solves all its rows."""
