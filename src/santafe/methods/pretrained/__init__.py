"""Models that were trained elsewhere, on many series, and forecast a new one without learning."""
