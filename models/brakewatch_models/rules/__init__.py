"""The last stage: one rule for each alarm or family. Start at `rule`."""
