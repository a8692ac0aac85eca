"""Notes that go with a problem."""


class ReadingNote(str):
    """It tells how a file was read, and so says nothing of a later file."""
