"""Provide `brakewatch user`, which says who may sign in to the page, the API and OPC UA."""

import sys
from typing import Annotated

import typer
from rich.table import Table

from brakewatch.access.users import MAX_PASSWORD_CHARACTERS, Role, UserStore
from brakewatch.cli.options import DEFAULT_CONFIG, AsJson, ConfigFile
from brakewatch.cli.printing import console, print_json
from brakewatch.config.load import load_data_dir
from brakewatch.encoding import detect_encoding
from brakewatch_models.errors import InputError

app = typer.Typer(no_args_is_help=True, help="Add, list and remove users.")

Name = Annotated[str, typer.Argument(metavar="NAME", help="The name to sign in with.")]


@app.command()
def add(
    name: Name,
    role: Annotated[
        Role,
        typer.Option(
            case_sensitive=False,
            help="A viewer reads, an operator also acknowledges and shelves, and maintenance also"
            " records service.",
        ),
    ],
    password_stdin: Annotated[
        bool, typer.Option("--password-stdin", help="Read the password from standard input.")
    ] = False,
    config: ConfigFile = DEFAULT_CONFIG,
) -> None:
    """Add a user, or give one a new role and password."""
    users = UserStore(load_data_dir(config))
    existed = name in users.all()
    asks = not password_stdin and sys.stdin.isatty()
    users.add(name, role, _ask_password() if asks else _read_password())
    console().print(f"{'Changed' if existed else 'Added'} {name}, with the role {role}.")


@app.command("list")
def list_users(config: ConfigFile = DEFAULT_CONFIG, as_json: AsJson = False) -> None:
    """List the users and their roles."""
    users = sorted(UserStore(load_data_dir(config)).all().items())
    if as_json:
        print_json({"users": {name: {"role": user.role} for name, user in users}})
    elif users:
        table = Table("User", "Role", box=None, pad_edge=False)
        for name, user in users:
            table.add_row(name, user.role)
        console().print(table)
    else:
        console().print("There are no users. Add one: brakewatch user add NAME --role operator")


@app.command()
def remove(name: Name, config: ConfigFile = DEFAULT_CONFIG) -> None:
    """Remove a user. What they did stays in the record."""
    UserStore(load_data_dir(config)).remove(name)
    console().print(f"Removed {name}.")


def _ask_password() -> str:
    return str(typer.prompt("Password", hide_input=True, confirmation_prompt=True, err=True))


def _read_password() -> str:
    """Return the first line of standard input. Raises InputError if it is empty.

    PowerShell may send a byte-order mark, UTF-16 and CRLF.
    """
    content = sys.stdin.buffer.read(8 * MAX_PASSWORD_CHARACTERS)
    text = content.decode(detect_encoding(content), errors="replace")
    if password := text.partition("\n")[0].removesuffix("\r"):
        return password
    raise InputError("No password came on standard input. Pipe one in, or run this in a terminal.")
