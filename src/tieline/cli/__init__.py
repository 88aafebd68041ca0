"""The command line. Parsing imports nothing heavy, and each command imports what it needs."""

from collections.abc import Sequence

from tieline.cli.arguments import parser
from tieline.console import guarded


def main(argv: Sequence[str] | None = None) -> int:
    arguments = parser().parse_args(argv)
    from tieline.cli import commands

    return guarded(lambda: getattr(commands, arguments.command)(arguments), arguments.quiet)
