"""Ring elements along the meridian, solved harmonic by harmonic and refined to the tolerance."""
