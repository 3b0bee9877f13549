"""Solving a sweep's rows."""
