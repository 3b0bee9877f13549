"""Sharing a sweep's rows among processes or a cluster."""
