"""Files in and out: tables of measurements, ThermoML, and YAML documents."""
