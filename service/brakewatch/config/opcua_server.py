"""Define the [opcua] table."""

from brakewatch.config.table import Endpoint, Listen, OutputConfig


class OpcUaServerConfig(OutputConfig):
    """This configures the OPC UA server for SCADA."""

    listen: Listen = Endpoint("127.0.0.1", 4840)
    allow_insecure: bool = False
