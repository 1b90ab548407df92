"""Decide which role a command requires."""

from brakewatch.access.users import Role, User
from brakewatch.errors import ForbiddenError
from brakewatch_models.commands import Command, Maintain


def require_right(user: User, command: Command) -> None:
    """Raise ForbiddenError unless the user's role allows the command."""
    needed = Role.MAINTENANCE if isinstance(command, Maintain) else Role.OPERATOR
    if not user.role.covers(needed):
        raise ForbiddenError(f"This takes the role {needed}, and {user.name} has {user.role}.")
