"""The phases of a mixture at given temperature and pressure."""
