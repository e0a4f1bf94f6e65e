"""Results for other programs: spreadsheets, ParaView and CAD."""
