"""What kind of system made a series? Plain functions on any series; NaN marks a gap.

Equation numbers are those of Weigend (1994).
"""

from santafe._lazy import lazy_exports

__all__, __getattr__, __dir__ = lazy_exports(
    Characterisation="santafe.analysis.characterisation",
    Estimate="santafe.analysis.questions.estimate",
    SmallSampleWarning="santafe.analysis.information",
    autocorrelation="santafe.analysis.spectral",
    block_entropy="santafe.analysis.information",
    characterise="santafe.analysis.characterisation",
    check_residuals="santafe.analysis.residuals",
    delay_embedding="santafe.analysis.embedding",
    design_network="santafe.analysis.design",
    dvs_curve="santafe.analysis.embedding",
    effective_rank="santafe.analysis.networks",
    embedding_dimension="santafe.analysis.information",
    interaction_nonlinearity="santafe.analysis.networks",
    linear_entropy_rate="santafe.analysis.spectral",
    lyapunov_exponents="santafe.analysis.exponents",
    mutual_information="santafe.analysis.information",
    prediction_horizon="santafe.analysis.information",
    redundancy="santafe.analysis.information",
    redundancy_bias="santafe.analysis.information",
    source_entropy="santafe.analysis.information",
    spectrum="santafe.analysis.spectral",
    unit_nonlinearity="santafe.analysis.networks",
)
