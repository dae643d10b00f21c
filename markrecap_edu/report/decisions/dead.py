"""The answer from animals that were found dead: true survival."""

import numpy as np

from ...data import Array, LiveDeadHistories, RecoveryTable
from ...data.counts import check_occasions
from ...estimators.comparison import compare
from ...estimators.engine import ModelFit
from ...estimators.survival.brownie import brownie
from ...estimators.survival.burnham import burnham
from ...working import Estimate, Result
from .answer import Alternative, Answer, Basis, Quantity
from .choices import DeadRecoveries, Form
from .evidence import Counted, assess_evidence, supports_rates_by_time
from .findings import Caveat, Fidelity
from .overdispersion import allow_for_overdispersion, c_hat_from

_MOST_OCCASIONS_BY_TIME = 20
"""With more, Burnham's model has so many rates that the fits take seconds."""


def of_recoveries(data: RecoveryTable | LiveDeadHistories) -> Answer:
    """Estimate one survival for the whole study, and find whether it varied."""
    recovered = _recovered(data)
    check_occasions(len(recovered), 2, "An analysis of dead recoveries")
    by_time = supports_rates_by_time(recovered) and len(recovered) <= _MOST_OCCASIONS_BY_TIME
    # Rates vary by time only in ample data, where the quicker Wald limits hold too.
    interval = "logit" if by_time else "profile"
    constant_survival = [_fit(data, "constant", "constant", interval)]
    varying_survival = []
    if by_time:
        constant_survival.append(_fit(data, "constant", "time", interval))
        varying_survival.append(_fit(data, "time", "time", interval))
    fits = [*constant_survival, *varying_survival]
    lowest_aicc = compare(*fits).best
    check = next(fit for fit in fits if fit is lowest_aicc).goodness_of_fit
    c_hat = c_hat_from(check)
    ranking = compare(*fits, c_hat=c_hat)
    main = allow_for_overdispersion(compare(*constant_survival, c_hat=c_hat).best, c_hat)
    answer = Answer(
        estimate=main.find("S"),
        quantity=Quantity.SURVIVAL,
        choice=DeadRecoveries(isinstance(data, LiveDeadHistories), len(fits)),
        c_hat=c_hat,
        main_results=[main],
        checks=[ranking] if by_time else [],
        findings=[Caveat.SURVIVAL_SAME_AT_ALL_AGES],
    )
    if ranking.best in varying_survival:
        _add_survival_by_time(answer, allow_for_overdispersion(ranking.best, c_hat), data.labels)
    if isinstance(data, LiveDeadHistories) and np.isfinite(main.value("F")):
        answer.findings.append(Fidelity(main.find("F")))
    answer.add_evidence(assess_evidence(answer.estimate, recovered.sum(), Counted.DEAD_RECOVERIES))
    answer.add_tests(check)
    if c_hat > 1:
        answer.findings.append(Caveat.ALREADY_WIDENED)
    return answer


def _recovered(data: RecoveryTable | LiveDeadHistories) -> Array:
    """Count the animals reported dead in each interval."""
    if isinstance(data, RecoveryTable):
        return data.recovered
    return np.asarray(np.maximum(data.counts, 0) @ data.dead)


def _fit(
    data: RecoveryTable | LiveDeadHistories, survival: Form, detection: Form, interval: str
) -> ModelFit:
    if isinstance(data, RecoveryTable):
        return brownie(data, survival, detection, interval=interval)
    return burnham(
        data,
        survival=survival,
        fidelity="constant",
        capture=detection,
        recovery=detection,
        interval=interval,
    )


def _add_survival_by_time(answer: Answer, fit: Result, labels: tuple[str, ...]) -> None:
    answer.main_results.append(fit)
    answer.findings.append(Caveat.SURVIVAL_VARIED)
    S = fit.find("S")
    for i in np.flatnonzero(np.isfinite(S.value)):
        one = Estimate.of("S", S.value[i], S.se[i], (S.lower[i], S.upper[i]))
        answer.alternatives.append(Alternative(Basis.INTERVAL, one, labels[i]))
