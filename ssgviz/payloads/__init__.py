"""The data that Python sends to the browser program."""
