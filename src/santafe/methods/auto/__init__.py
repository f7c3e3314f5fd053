"""`auto`: linear, kernel and network models, backtested on the training part and blended."""
