"""ThermoML files, and their download from NIST's archive."""
