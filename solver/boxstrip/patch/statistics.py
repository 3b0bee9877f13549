"""How well each method predicts a set of tests."""

from collections.abc import Iterable

import numpy as np

from boxstrip.patch.assessment import Assessment

_PREDICTIONS = {
    "P_test": ("P_u", "F_Rk"),
    "P_cr_test": ("P_cr", "P_e_FS", "P_e_numerical", "P_e_numerical_FS"),
}


def measured_over_predicted(result: Assessment) -> dict[str, float]:
    """Ratios such as "P_test/P_u", for each test load that the panel has and each method that ran."""
    return {
        f"{test}/{method}": load / result[method]
        for test, methods in _PREDICTIONS.items()
        if (load := getattr(result.panel, test)) is not None
        for method in methods
        if np.isfinite(result[method])
    }


def prediction_statistics(results: Iterable[Assessment]) -> dict[str, dict[str, float]]:
    """The statistics of test load over predicted load, for each method.

    Parameters
    ----------
    results : iterable of Assessment
        Only panels with `P_test` or `P_cr_test` count.

    Returns
    -------
    dict of str to dict
        For each ratio, such as "P_test/P_u": "n", "mean", "sd", "cov", "min" and "max". sd is that of a
        sample, and NaN for one test; cov is sd over the mean.

    Examples
    --------
    >>> from boxstrip import patch
    >>> from boxstrip.io.examples import shipped
    >>> results = patch.assess_all(patch.read_panels(shipped("moriwaki_tests")), numerical=False)
    >>> found = patch.prediction_statistics(results)["P_test/P_u"]
    >>> found["n"], round(found["mean"], 2)
    (3, 0.94)
    """
    ratios: dict[str, list[float]] = {}
    for result in results:
        for name, ratio in measured_over_predicted(result).items():
            ratios.setdefault(name, []).append(ratio)
    return {name: _summary(values) for name, values in ratios.items()}


def _summary(ratios: list[float]) -> dict[str, float]:
    mean = float(np.mean(ratios))
    sd = float(np.std(ratios, ddof=1)) if len(ratios) > 1 else np.nan
    return {
        "n": len(ratios),
        "mean": mean,
        "sd": sd,
        "cov": sd / mean,
        "min": min(ratios),
        "max": max(ratios),
    }
