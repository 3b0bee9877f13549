"""The general route: the exact solution of each prismatic segment, joined at the stations."""
