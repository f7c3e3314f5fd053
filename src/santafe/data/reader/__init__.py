"""The one reader of files that people bring. `series.read_series` names its steps."""
