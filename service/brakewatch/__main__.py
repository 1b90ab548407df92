"""Run the command line for `python -m brakewatch`."""

from brakewatch.cli.main import main

main()
