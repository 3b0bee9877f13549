"""Buckling of a section under a stress that is constant along the girder."""
