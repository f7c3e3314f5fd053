"""The headings under which the report's opening groups its findings."""

PAPERS = "Do the classic results hold up?"
FORECASTING = "Forecasting: what are the next values?"
MODELLING = "Modelling: left to run, does a model behave like the system?"
CHARACTERISATION = "Characterisation: what kind of system made the series?"
REMATCH = "The rematch: would today's methods win?"
