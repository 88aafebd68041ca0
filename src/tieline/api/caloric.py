"""The Joule-Thomson coefficient and its inversion curve."""

from tieline.api.definition import Definition


class Caloric(Definition):
    pass
