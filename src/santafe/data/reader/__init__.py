"""The one reader of files that people bring: bytes to cells, cells to numbers and times."""
