"""Files in and out: tables of measurements, YAML documents, components and ThermoML."""
