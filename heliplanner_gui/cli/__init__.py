"""The command line. Each module is one command, and imports what it needs only when it runs."""
