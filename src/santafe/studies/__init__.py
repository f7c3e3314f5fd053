"""The studies, by name. Each is one experiment."""

from pkgutil import resolve_name
from typing import Any

STUDIES = {
    "wan-size": "wan.size:NetworkSize",
    "wan-laser": "wan.laser:LaserEntry",
    "wan-start": "wan.start:StartAndRate",
    "wan-candidates": "wan.candidates:Candidates",
    "wan-gradient": "wan.gradient:TwoGradients",
    "wan-mackey-glass": "wan.mackey_glass:MackeyGlass",
    "wakuya-one-year": "wakuya.one_year:OneYear",
    "wakuya-multi-year": "wakuya.multi_year:MultiYear",
    "drossu-mackey-glass": "drossu.mackey_glass:MackeyGlass",
    "drossu-video": "drossu.video:VideoTraffic",
    "weigend-redundancy": "weigend.redundancy:LaserRedundancy",
    "weigend-dvs": "weigend.dvs:ThreeSeries",
    "weigend-continuation": "weigend.continuation:Continuation",
    "weigend-sauer": "weigend.sauer:FiveSteps",
    "weigend-multi-step": "weigend.multi_step:ThreeCases",
    "weigend-input-noise": "weigend.input_noise:InputNoise",
    "weigend-error-bars": "weigend.error_bars:LocalErrorBars",
    "weigend-density": "weigend.density:Densities",
    "weigend-sunspots": "weigend.sunspots:Sunspots",
    "weigend-nyse": "weigend.nyse:TradingVolume",
    "laser-single-window": "single_window:SingleWindow",
    "apnea-breathing": "breathing:Breathing",
    "fugue-continuation": "fugue:FugueContinuation",
    "auto-parts": "auto_parts:AutoParts",
    "test-calibration": "calibration:Calibration",
    "long-run-calibration": "long_run_calibration:LongRunCalibration",
    "analyse-calibration": "analyse_calibration:AnalyseCalibration",
}


def study_class(name: str) -> Any:
    return resolve_name(f"{__name__}.{STUDIES[name]}")
