"""Define the [modbus_server] table."""

from pydantic import Field

from brakewatch.config.table import Endpoint, Listen, OutputConfig


class StatusBlockConfig(OutputConfig):
    """This configures the Modbus TCP server from which PLCs read the status block."""

    listen: Listen = Endpoint("127.0.0.1", 5020)
    max_connections: int = Field(32, ge=1, le=256)
