"""Justifications in English."""
