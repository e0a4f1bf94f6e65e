"""The warnings of a solved shell."""
