"""In-place elimination for the small systems of the kernels.

No pivoting: each matrix has positive leading minors, as a positive definite one with scaled columns does.
"""

from numpy import uint64

from fatthermo._compiled import Floats, kernel, vector_kernel


@vector_kernel
def factor(matrix: Floats, size: int) -> bool:
    """Overwrite with the LU factors. False at a pivot that is not positive, which shows an indefinite matrix."""
    for k in range(size):
        if not matrix[k, k] > 0.0:
            return False
        inverse = 1.0 / matrix[k, k]
        matrix[k, k] = inverse
        for i in range(k + 1, size):
            ratio = matrix[i, k] * inverse
            matrix[i, k] = ratio
            for j in range(uint64(k + 1), uint64(size if ratio else 0)):  # unsigned, so that it is vectorised
                matrix[i, j] -= ratio * matrix[k, j]
    return True


@kernel
def solve(factors: Floats, size: int, vector: Floats) -> None:
    """Overwrite the right-hand side with the solution."""
    for i in range(size):
        total = vector[i]
        for j in range(uint64(i)):
            total -= factors[i, j] * vector[j]
        vector[i] = total
    for i in range(size - 1, -1, -1):
        total = vector[i]
        for j in range(uint64(i + 1), uint64(size)):
            total -= factors[i, j] * vector[j]
        vector[i] = total * factors[i, i]
