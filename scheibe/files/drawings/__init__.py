"""Outlines from other programs: DXF drawings, WKT and lists of coordinates."""
