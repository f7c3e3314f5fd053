"""`auto`: many cheap models of different kinds, backtested on the training part and blended."""
