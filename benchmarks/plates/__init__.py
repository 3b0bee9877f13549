"""Levy's solution of thin rectangular plates, for the references in cases/plates.

This package imports nothing from boxstrip, so that it can judge it.
"""
