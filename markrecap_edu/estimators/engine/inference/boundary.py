"""A quadratic approximation to the profile likelihood, for an estimate that is on a boundary.

The usual covariance takes a parameter on a boundary as known, so it understates the error of
anything that trades against that parameter. Here each boundary is released in turn, while the free
parameters follow. After a release of length t, the log-likelihood has fallen by g t + s t² / 2. The
slope g is the Lagrange multiplier, and s is a Schur complement of the information.
"""

import numpy as np

from ....data import Array

_LEAST_PRECISION = 4
"""A probability's variance cannot exceed 1/4, however little the data say."""
_RANK_TOLERANCE = 1e-8


class Boundary:
    """The approximation at one estimate.

    Parameters
    ----------
    r_factor : ndarray of shape (size, size)
        R′R is the information.
    free_axes : ndarray of shape (size, free)
    directions : ndarray of shape (size, k)
        Each moves one quantity that is on a boundary by 1.
    slopes : ndarray of shape (k,)
    """

    def __init__(self, r_factor: Array, free_axes: Array, directions: Array, slopes: Array) -> None:
        regression = np.linalg.lstsq(r_factor @ free_axes, r_factor @ directions, _RANK_TOLERANCE)[
            0
        ]
        self._paths = directions - free_axes @ regression  # (size, k)
        residual = r_factor @ self._paths
        self._schur_diagonal = (residual**2).sum(axis=0)
        # A factor of the precision. Forming the precision itself would lose its small eigenvalues.
        floor = np.sqrt(_LEAST_PRECISION) * np.eye(len(slopes))
        self._precision_factor = np.linalg.qr(np.vstack([residual, floor]))[1]
        self._slopes = slopes

    def extra_variance(self, jacobian: Array) -> Array:
        """Give what the boundaries add to the variance of m functions. `jacobian` has shape (size, m).

        It is the variance that the estimate would have with no boundary. The slope is left out: it
        is steepest in the unluckiest studies, so it would narrow just the intervals that miss.
        """
        shifts = self._paths.T @ jacobian
        return (np.linalg.solve(self._precision_factor.T, shifts) ** 2).sum(axis=0)

    def reach(self, jacobian: Array, z: float) -> Array:
        """Give how far each function can leave its boundary before the log-likelihood falls by z² / 2."""
        g = self._slopes
        root = np.sqrt(g**2 + self._schur_diagonal * z**2)
        lengths = z**2 / np.maximum(g + root, z**2)  # The root of the quadratic, up to 1.
        return np.abs(lengths[:, None] * (self._paths.T @ jacobian)).max(axis=0)
