"""This is the last stage, with one rule for each alarm or family. Start reading at `rule`."""
