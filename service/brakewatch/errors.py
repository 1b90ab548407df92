"""These errors reach users as a message. Bad input is `brakewatch_models.errors.InputError`."""


class ServiceError(Exception):
    """The input is not at fault, as when a port is in use. Commands exit with 1."""


class ForbiddenError(Exception):
    """The user's role does not allow the command."""
