"""Commands that move, remove and check results."""

import sys
from collections.abc import Iterator
from typing import Annotated, Any, Literal

import typer
from typer import Argument, Option

import twoheads
from twoheads.cli.options import Db, Name, Plugins, TableOrJson
from twoheads.cli.terminal import solving_progress
from twoheads.console import say
from twoheads_dashboards.text.escaping import for_terminal
from twoheads_dashboards.text.phrases import count

app = typer.Typer()


@app.command()
def export(
    name: Name,
    output: Annotated[
        str,
        Option("--output", "-o", metavar="PATH", help="A new file; for ioh or cec, a folder."),
    ],
    style: Annotated[
        Literal["db", "ioh", "cec"],
        Option(
            "--format",
            help="db: a store that --db opens. ioh: traces, for IOHprofiler. "
            "cec: a competition's result files.",
        ),
    ] = "db",
    db: Db = None,
) -> None:
    """Write one campaign as a store of its own, or its traces. It may be running.

    \b
    Example:
      twoheads export starter -o starter.db
      twoheads export starter --format ioh -o traces
    """
    path = twoheads.export(name, output, format=style, db=db)
    print(for_terminal(str(path)))
    status = twoheads.status(name, db=path if style == "db" else db)
    if status.done < status.total:
        say(f"note: only {status.done:,} of its {count(status.total, 'run')} are done")


@app.command("import")
def import_(
    source: Annotated[
        str,
        Argument(help="An export or any other store; or a folder or archive of published runs."),
    ],
    style: Annotated[
        Literal["db", "cec", "coco"],
        Option("--format", help="db: a store. cec: a competition's result files. coco: BBOB logs."),
    ] = "db",
    suite: Annotated[
        str | None, Option(metavar="NAME", help="For cec: cec2014, cec2017 or cec2022.")
    ] = None,
    renamings: Annotated[
        list[str] | None,
        Option(
            "--rename",
            metavar="OLD=NEW",
            help="Another name for a campaign or a published algorithm. Repeatable.",
        ),
    ] = None,
    db: Db = None,
) -> None:
    """Add another store's campaigns and runs, or published runs. Each is kept once.

    \b
    Example:
      twoheads import starter.db --rename starter=theirs
      twoheads import results --format cec --suite cec2017
    """
    rename = dict(map(_split, renamings or ()))
    imported = twoheads.import_(source, db=db, rename=rename, format=style, suite=suite)
    print(f"Added {count(imported['added'], 'result')}; {imported['already_held']:,} already held.")
    if names := imported.get("algorithms"):
        print(for_terminal(f"A campaign's algorithms can now include {', '.join(names)}."))
    for name in imported["campaigns"]:
        status = twoheads.status(name, db=db)
        done = f"{status.done:,} of {count(status.total, 'run')} done"
        print(for_terminal(f"{name}: {status.state}, {done}"))


def _split(renaming: str) -> tuple[str, str]:
    old, equals, new = renaming.rpartition("=")  # the old name is not ours to choose
    if not equals:
        raise twoheads.InputError(f"--rename takes OLD=NEW, not {renaming!r}")
    return old, new


@app.command()
def delete(
    name: Name,
    yes: Annotated[bool, Option("--yes", "-y", help="Do not ask first.")] = False,
    db: Db = None,
) -> None:
    """Remove a campaign for good, and the runs that no other wants.

    \b
    Example:
      twoheads delete starter --yes
    """
    is_published = name.startswith("published:") and name not in twoheads.campaigns(db=db)
    if not yes and not _confirm(_question(name, is_published, db)):
        say("Nothing was deleted.")
        raise typer.Exit(1)
    removed = twoheads.delete(name, db=db)
    which = "" if is_published else " that no other campaign wants"
    print(for_terminal(f"Deleted {name}, and {count(removed, 'run')}{which}."))


def _question(name: str, is_published: bool, db: str | None) -> str:
    if is_published:
        return f"Delete all the runs of {name}? [y/N] "
    status = twoheads.status(name, db=db)
    return (
        f"Delete {status.name} ({status.state}, {count(status.done, 'run')} done) for good? "
        "Runs that another campaign wants will stay. [y/N] "
    )


def _confirm(question: str) -> bool:
    print(for_terminal(question), end="", file=sys.stderr, flush=True)
    answer = sys.stdin.readline() if sys.stdin else ""
    if not answer:
        say("")
        raise twoheads.InputError("no answer came, so nothing was deleted; give --yes")
    return answer.strip().lower() in ("y", "yes")


@app.command()
def verify(
    name: Name,
    sample: Annotated[
        int | None, Option(metavar="N", min=1, help="Replay N runs, drawn at random. Default: all.")
    ] = None,
    plugins: Plugins = None,
    style: TableOrJson = "table",
    db: Db = None,
) -> None:
    """Make a campaign's runs again, and name each that differs. If any does, exit with 1.

    \b
    Example:
      twoheads verify starter --sample 20
    """
    from twoheads_dashboards.text.table_formats import to_json

    with solving_progress() as show:
        found = twoheads.verify(
            name,
            sample=sample,
            db=db,
            plugins=plugins or (),
            on_progress=lambda checked, total: show(f"{checked:,} of {total:,} runs checked"),
        )
    print(to_json(found) if style == "json" else "\n".join(map(for_terminal, _findings(found))))
    raise typer.Exit(0 if found["same"] else 1)


def _findings(found: dict[str, Any]) -> Iterator[str]:
    for run in found["different"]:
        yield (
            f"Run {run['run_id']}, {run['algorithm']} on {run['case_name']} with seed "
            f"{run['seed']}, differs in {', '.join(run['differences'])}."
        )
    same = found["checked"] - found["timed_out"] - len(found["different"])
    checked = f"Checked {found['checked']:,} of {count(found['done'], 'done run')}"
    if found["different"]:
        yield f"{checked}: {same:,} the same, {len(found['different']):,} different."
    else:
        yield f"{checked}: {same:,} came out the same."
    for difference in found["environment_differences"]:
        yield f"{difference}."
    if found["timed"]:
        yield (
            f"With budget_seconds, {count(found['timed'], 'run')} cannot be repeated: "
            "how far such a run gets depends on the machine."
        )
    if of_solvers := found["timed_out"] - found["timed"]:
        yield (
            f"For {count(of_solvers, 'run')} of exact, which may have run out of time, "
            "only the solution and its value could be checked. They hold."
        )
