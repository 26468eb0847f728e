"""Help that lists a command's options under headings."""

from typing import Any

from typer.core import TyperCommand

# Each heading, with the names of the parameters that are listed under it.
_HEADINGS = {
    "Naming a group in advance": "generators permutations classes method",
    "Comparing animals": "subjects by covariates keep_fixed counts diagonal",
    "Searching": "epsilon max_edits count known_types sides known fixed restarts time_limit",
    "Allowing edits": "add_only remove_only forbid",
    "Testing against chance": "null alpha confirm_in samples search_samples weights",
    "Output": "out json details report table orbit_table ideal save",
    "Choosing what to read": "layer nodes binary no_loops no_colours node_table pool tolerance",
    "Settling doubts in a file": (
        "directed senders labels bipartite skip_missing sheet columns weight layer_by format "
        "encoding"
    ),
    "Running": "seed jobs scheduler help",
}


class Grouped(TyperCommand):
    """A command whose help follows `_HEADINGS`. Parameters under none of them are its arguments."""

    def format_options(self, ctx: Any, formatter: Any) -> None:
        rows = {each.name: each.get_help_record(ctx) for each in self.get_params(ctx)}
        options = {
            heading: [rows.pop(name) for name in names.split() if name in rows]
            for heading, names in _HEADINGS.items()
        }
        sections = {"Arguments": list(rows.values()), **options}
        for heading, listed in sections.items():
            if listed:
                with formatter.section(heading):
                    formatter.write_dl(listed)
