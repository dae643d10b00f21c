import numpy as np
import pytest
from numpy.testing import assert_allclose

import markrecap_edu as mr
from markrecap_edu.estimators.engine.fitting.maximise import refit
from markrecap_edu.estimators.engine.inference.solution import Solution
from markrecap_edu.estimators.robust.correction import ResidentHistories
from markrecap_edu.estimators.robust.transients import transient_model
from markrecap_edu.estimators.survival.surface import LikelihoodSurface
from markrecap_edu.simulation.passers_by import clavel_scenario


def resamples(seed, count):
    study = ResidentHistories(mr.simulate(clavel_scenario(), seed).histories, [4] * 4)
    animals = np.random.default_rng(seed).poisson(study.animals, (count, len(study.animals)))
    return study.fates(study.animals), study.fates(animals)


@pytest.mark.slow
@pytest.mark.parametrize("survival", ["constant", "time"])
@pytest.mark.parametrize("capture", ["constant", "time"])
def test_refit_reaches_each_resample_s_own_peak(survival, capture):
    options = np.ones(1), survival, "time", capture
    real, stack = resamples(1, 25)
    start = Solution(transient_model(real, *options))
    found = refit(start.model, start.x, stack)
    for counts, x, height in zip(stack, found.x, found.value, strict=True):
        alone = Solution(transient_model(counts, *options))
        assert height == pytest.approx(alone.log_likelihood, abs=1e-3)
        assert_allclose(x[~alone.confounded], alone.x[~alone.confounded], atol=0.01)


def test_the_landscape_has_one_peak():
    surface = LikelihoodSurface(mr.datasets.dippers(), last=False)
    for start in ((0.05, 0.05), (1, 1), (0, 1)):
        assert_allclose(surface.local_maximum(*start), [0.56024, 0.90258], atol=1e-4)
    assert surface.log_likelihood(0.56024, 0.90258) == pytest.approx(surface.fit.log_likelihood)


def test_the_last_two_parameters_make_a_level_ridge():
    surface = LikelihoodSurface(mr.datasets.dippers(), last=True)
    product, survival = surface.fit.value("phi*p"), np.array([0.55, 0.7, 0.99])
    assert_allclose(
        surface.log_likelihood(survival, product / survival), surface.fit.log_likelihood
    )
    assert surface.local_maximum(0.9, 0.2).prod() == pytest.approx(product, abs=1e-5)
