"""A program that Flower starts: it takes a store and a name as JSON, and prints that report."""

import json
import sys

from twoheads_core.errors import InputError, TwoheadsError
from twoheads_dashboards.report.report_page import page_of, read_contents
from twoheads_store.schema import open_store


def main() -> int:
    """Print the report that standard input asks for.

    Exits as commands do: with 2 for bad input, and 1 for a store that is out of reach.
    """
    request = json.load(sys.stdin)
    try:
        with open_store(request["db"], read_only=True) as store:
            page = page_of(read_contents(store, request["name"]))
    except TwoheadsError as error:
        print(error, file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    sys.stdout.buffer.write(page.encode(errors="backslashreplace"))
    return 0


if __name__ == "__main__":
    sys.exit(main())
