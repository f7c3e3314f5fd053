from dataclasses import dataclass

import numpy as np

from santafe.methods.networks.fir import FIRNet
from santafe.methods.networks.fir_shape import FIRShape
from santafe.specs import Findings, Measured, Table
from santafe.studies.base import WAN, Data, Models, Study

# Nodes and filter order. The paper's last row is a formula in n, which we take at n = 5.
_NETS = [
    ((2, 2, 2, 1), 2),
    ((5, 5, 5, 5), 10),
    ((5, 5, 5, 1), 10),
    ((3, 3, 3), 9),
    ((3, 3, 3, 3), 9),
    ((3, 3, 3, 3, 3), 9),
]


@dataclass(kw_only=True)
class NetworkSize(Study):
    """Table 1: an FIR net against its static equivalent.

    A filter of order n has n + 1 coefficients, and biases are not counted. The paper prints the
    sizes of the 5x5x5x1 net in the row of the 5x5x5x5 net.
    """

    section = WAN

    def run(self, data: Data, models: Models) -> Findings:
        rows = []
        measured: dict[str, Measured] = {}
        for nodes, order in _NETS:
            shape = FIRShape(nodes, taps=(order + 1,) * (len(nodes) - 1))
            name = "x".join(map(str, nodes))
            sizes = {"parameters": shape.coefficients, "static": shape.unfolded_synapses}
            rows.append({"nodes": name, "order": order, **sizes})
            measured |= {f"{name} {kind}": Measured(size) for kind, size in sizes.items()}
        entry = FIRNet().shape.random_weights(np.random.default_rng(0))
        measured["entry parameters"] = Measured(len(entry))
        caption = "Variable parameters, and the synapses of the unfolded static net."
        return Findings([Table("table-1", caption, rows)], measured=measured)
