"""Run the service: sources feed supervisors, the ledger commits, and outputs publish."""
