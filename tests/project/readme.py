"""The output that the README quotes. ``python tests/project/readme.py`` writes it afresh.

Where a block of ``text`` directly follows a block of code, it holds what that code prints.
"""

import contextlib
import io
import os
import re
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

from groupnet._base.files import write_atomically

README = Path(__file__).parents[2] / "README.md"
QUOTE = re.compile(
    r"```(?P<language>sh|python)\n(?P<code>[^`]*)```\n\n```text\n(?P<output>[^`]*)```"
)


def command_output(line):
    """Run the groupnet command that ends a line, and return the first paragraph that it prints."""
    program, *arguments = shlex.split(line.split("&&")[-1])
    assert Path(program).name == "groupnet"
    finished = subprocess.run(
        [sys.executable, "-m", "groupnet", *arguments],
        env=os.environ | {"PYTHONUTF8": "1"},
        capture_output=True,
        encoding="utf-8",
        check=True,
    )
    return finished.stdout.split("\n\n")[0] + "\n"


def python_output(code, variables):
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        exec(code, variables)
    return printed.getvalue()


def renewed(text):
    """Run the quoted code in the current folder, and return the text with its output."""
    variables = {}  # the blocks of Python run one after another, as in a notebook

    def with_output(quote):
        if quote["language"] == "sh":
            output = command_output(quote["code"])
        else:
            output = python_output(quote["code"], variables)
        return text[quote.start() : quote.start("output")] + output + "```"

    return QUOTE.sub(with_output, text)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        fresh = renewed(README.read_text("utf-8"))
    write_atomically(README, fresh)
