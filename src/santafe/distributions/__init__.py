"""What a forecast is: a Gaussian, a mixture, quantiles or sample paths, behind one interface."""
