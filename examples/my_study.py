"""A study for a config's `studies`."""

from dataclasses import dataclass

import santafe


@dataclass
class Orders(santafe.Study):
    """How many past years does a linear forecast of the sunspots need?"""

    datasets = ("sunspots",)
    most: int = 12

    def run(self, data, models):
        series = data["sunspots"].series
        histories = [series[:origin] for origin in range(221, 256)]
        errors = {}
        for order in range(1, self.most + 1):
            mean, _ = santafe.method("ar", order=order).fit(series[:221]).predict(histories, 1)
            errors[order] = santafe.score(series[221:256], mean[:, 0])["nSSE"]
        rows = [{"order": order, "nSSE": error} for order, error in errors.items()]
        line = santafe.Mark("line", list(errors), list(errors.values()))
        panel = santafe.Panel("", "order", "nSSE", [line])
        return santafe.Findings(
            tables=[santafe.Table("orders", "The error of each order, 1921 to 1955.", rows)],
            figures=[santafe.Figure("orders", "Error against order.", [panel])],
            measured={"lowest": santafe.Measured(min(errors.values()))},
        )
