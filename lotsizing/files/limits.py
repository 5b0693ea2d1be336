"""How much one `load` reads, from all of its files together."""

from .._internal.errors import TooLargeError

MOST_FILES = 50
MOST_BYTES = 20_000_000
MOST_UNPACKED_BYTES = 50_000_000
MOST_CELLS = 2_000_000


def check_files(count: int) -> None:
    if count > MOST_FILES:
        raise TooLargeError(f"{count} files are past the limit of {MOST_FILES}")


def check_bytes(count: int) -> None:
    if count > MOST_BYTES:
        raise TooLargeError(f"past the limit of {MOST_BYTES // 10**6} MB, for all files together")


def check_cells(count: float) -> None:
    if count > MOST_CELLS:
        raise TooLargeError(
            f"past the limit of {MOST_CELLS:,} cells for all files together, where a workbook's "
            "count double; keep only the rows and columns that the plan needs"
        )


class Tally:
    """What has been read so far. Adding to it refuses whatever goes past a limit."""

    def __init__(self) -> None:
        self.cells, self.unpacked_bytes = 0.0, 0

    def add_cells(self, count: float) -> None:
        self.cells += count
        check_cells(self.cells)

    def add_unpacked(self, count: int) -> None:
        self.unpacked_bytes += count
        if self.unpacked_bytes > MOST_UNPACKED_BYTES:
            limit = MOST_UNPACKED_BYTES // 10**6
            raise TooLargeError(f"it unpacks to more than the limit of {limit} MB for all files")
