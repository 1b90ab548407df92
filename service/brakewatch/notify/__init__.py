"""Tell people of alarms and of due work, by e-mail, chat or webhook. Start at `notifier.py`."""
