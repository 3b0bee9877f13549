"""The element route: the strips across the section, and polynomials along z."""
