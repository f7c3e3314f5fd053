"""What a study is."""

import inspect
import re
from dataclasses import dataclass
from typing import Any, ClassVar

from santafe.data.dataset import Dataset
from santafe.methods.core.recipe import Fit
from santafe.specs import Findings, Heading

Data = dict[str, Dataset]  # By name.
Models = dict[str, list[Any]]  # By the label of a fit: the fitted method of each seed.

# The sections of the report.
WAN = "Wan"
WAKUYA = "Wakuya and Zurada"
DROSSU = "Drossu and Obradovic"
WEIGEND = "Weigend"
BEYOND = "Beyond the papers"
PORTRAITS = "Data"


@dataclass(kw_only=True)
class Study:
    """One experiment, whose tables and figures appear in the report.

    A subclass needs only `run`. The first paragraph of its docstring is its title in the report,
    and the rest introduces it. If it is a dataclass, its fields are settings that a config may
    change. It may also set these class attributes:

    - `datasets`: the names of the data sets that `run` reads.
    - `section`: the heading under which it stands in the report.
    - `effort`: roughly the seconds that `run` takes, for the estimate of the time left.

    Examples
    --------
    >>> from dataclasses import dataclass
    >>> import santafe
    >>> from santafe import Findings, Study, Table
    >>> from santafe.analysis import autocorrelation
    >>> @dataclass
    ... class Memory(Study):
    ...     "The laser's autocorrelation."
    ...
    ...     datasets = ("laser",)
    ...     lags: int = 2
    ...
    ...     def run(self, data, models):
    ...         by_lag = autocorrelation(data["laser"].series, self.lags)
    ...         rows = [{"lag": lag, "r": round(float(r), 1)} for lag, r in enumerate(by_lag)]
    ...         return Findings(tables=[Table("memory", "The correlation at each lag.", rows)])
    >>> findings = Memory(lags=1).run({"laser": santafe.load("laser")}, models={})
    >>> findings.tables[0].rows
    [{'lag': 0, 'r': 1.0}, {'lag': 1, 'r': 0.5}]
    """

    datasets: ClassVar[tuple[str, ...]] = ()
    section: ClassVar[str] = BEYOND
    effort: ClassVar[int] = 2

    def fits(self) -> dict[str, Fit]:
        """Ask for fitted methods. This is for built-in studies, and no part of the public API.

        Each fit is a job apart, and is shared with any task or study that needs the same one. So
        editing `run` retrains nothing.

        Returns
        -------
        dict of Fit
            By any labels. ``{"linear": Fit("laser", 1000, "ar")}`` asks for the configured method
            `ar`, fitted to the laser's first 1,000 values.
        """
        return {}

    def run(self, data: Data, models: Models) -> Findings:
        """Carry out the experiment.

        Parameters
        ----------
        data : dict of Dataset
            Those named in `datasets`. Each has its values in `series`.
        models : dict of list of Forecaster
            For each label of `fits`, the fitted method of each seed.

        Returns
        -------
        Findings
            Tables, figures, and the measured values that claims are held against.
        """
        raise NotImplementedError(f"{type(self).__name__} needs a method run(self, data, models).")

    @classmethod
    def heading(cls) -> Heading:
        """The title and the introduction: the docstring, up to any numpydoc section."""
        docstring = inspect.cleandoc(cls.__doc__ or "")
        if not docstring or docstring.startswith(f"{cls.__name__}("):  # A dataclass's default.
            docstring = cls.__name__
        prose = re.split(r"\n\n.+\n-{3,}\n", docstring)[0]
        title, _, text = prose.partition("\n\n")
        return Heading(cls.section, title.rstrip("."), text)
