"""Critical points, flashes and diagrams."""

from tieline.api.definition import Definition


class PhaseBehaviour(Definition):
    pass
