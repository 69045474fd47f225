"""The `nomograms` command. Each subcommand imports its work only when it runs."""

from typing import Any

import click

import nomograms
from nomograms.cli.audit import audit
from nomograms.cli.draw import draw
from nomograms.cli.hints import check_calibration_is_one_word, setting_typed_as_option
from nomograms.cli.listing import list_command
from nomograms.cli.output import complain, keep_every_character, printing_warnings
from nomograms.cli.plan import plan
from nomograms.cli.solve import solve
from nomograms.cli.startup import tune_for_one_run
from nomograms.cli.table import table
from nomograms.cli.verify import verify
from nomograms.errors import NomogramError


class _Commands(click.Group):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        keep_every_character()
        return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        tune_for_one_run()
        arguments = list(ctx.args)
        try:
            with printing_warnings():
                check_calibration_is_one_word(arguments)
                return super().invoke(ctx)
        except click.NoSuchOption as error:
            if (hint := setting_typed_as_option(error, arguments)) is None:
                raise
            complain(hint)
            ctx.exit(2)
        except NomogramError as error:
            complain(error)
            ctx.exit(1 if hasattr(error, "verification") else 2)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(nomograms.__version__, prog_name="nomograms")
def main() -> None:
    """Draw calculating charts at true scale, and prove them by measuring the written file.

    Exit status: 0 done, 1 a file fails its check, 2 bad input.
    """


for _command in (list_command, draw, verify, solve, table, plan, audit):
    main.add_command(_command)
