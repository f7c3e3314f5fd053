"""Drossu and Obradovic (1996): the network that starts as an autoregression."""
