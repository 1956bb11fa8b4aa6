"""Products with a matrix, in vector instructions.

The compiler's own vector loops pay only on rows far longer than those of a usual mixture. These read and write
on to the next multiple of `LANES` columns, so they take only the workspace's arrays, which have that room.
"""

from collections.abc import Callable
from typing import Any, cast

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from fatthermo._compiled import Floats, inlined_kernel

_WIDTH, LANES = 4, 12  # columns in a register, and in the three registers whose sums overlap
_REGISTER = ir.VectorType(ir.DoubleType(), _WIDTH)
_FUSED = ("contract",)
_TO_ALL = ir.VectorType(ir.IntType(32), _WIDTH)(None)  # the shuffle that repeats the first entry


def _generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    weights, matrix, product = (context.make_array(signature.args[k])(context, builder, arguments[k]) for k in range(3))
    (size, first, end), stride = arguments[3:], builder.extract_value(matrix.strides, 0)
    totals = {size.type(offset): cgutils.alloca_once(builder, _REGISTER) for offset in range(0, LANES, _WIDTH)}

    def register_at(row: Any, column: Any, offset: Any) -> Any:
        return builder.bitcast(builder.gep(row, [builder.add(column, offset)]), _REGISTER.as_pointer())

    with cgutils.for_range_slice(builder, first, end, size.type(LANES)) as (column, _):
        for total in totals.values():
            builder.store(_REGISTER(None), total)
        with cgutils.for_range(builder, size) as loop:
            weight = builder.load(builder.gep(weights.data, [loop.index]))
            with builder.if_then(cgutils.is_not_null(builder, builder.bitcast(weight, ir.IntType(64))), likely=True):
                weight = builder.insert_element(_REGISTER(None), weight, size.type(0))
                weight = builder.shuffle_vector(weight, weight, _TO_ALL)
                row = cgutils.pointer_add(builder, matrix.data, builder.mul(loop.index, stride))
                for offset, total in totals.items():
                    term = builder.fmul(weight, builder.load(register_at(row, column, offset), align=8), flags=_FUSED)
                    builder.store(builder.fadd(builder.load(total), term, flags=_FUSED), total)
        for offset, total in totals.items():
            builder.store(builder.load(total), register_at(product.data, column, offset), align=8)
    return context.get_dummy_value()


def _typed(typing: Any, weights: Any, matrix: Any, product: Any, size: Any, first: Any, end: Any) -> Any:
    return types.none(weights, matrix, product, types.intp, types.intp, types.intp), _generate


_combine = cast(Callable[[Floats, Floats, Floats, int, int, int], None], intrinsic(_typed))


@inlined_kernel
def combine_rows(weights: Floats, matrix: Floats, product: Floats, size: int) -> None:
    """product[j] = sum of weights[i] matrix[i, j], for a square matrix. A row without weight is not read."""
    _combine(weights, matrix, product, size, 0, size)


@inlined_kernel
def multiply(left: Floats, right: Floats, product: Floats, size: int) -> None:
    """Square matrices, a few columns at a time, which stay in the cache."""
    for first in range(0, size, LANES):
        for row in range(size):
            _combine(left[row], right, product[row], size, first, first + 1)
