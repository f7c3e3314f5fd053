"""Adapters that enter the forecasters of other libraries as they are."""
