"""Closed forms for what a grid cannot follow: corners, point loads and body forces."""
