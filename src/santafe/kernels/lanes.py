"""A number type for numba that holds one float32 for each of 16 networks.

`as_lanes` views an array whose last axis is 16 wide as an array of such numbers. Arithmetic on
them is LLVM vector arithmetic, so a kernel reads like scalar code and is always vectorised. No
operation mixes lanes: a network's result does not depend on its lane or its neighbours.
"""

import operator
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import intrinsic, models, overload, register_model

from santafe.kernels.compiling import inline
from santafe.series import Array

WIDTH = 16
_BYTES = 4 * WIDTH
_FLOATS = ir.VectorType(ir.FloatType(), WIDTH)
_INTEGERS = ir.VectorType(ir.IntType(32), WIDTH)

Lanes = Any  # How kernels annotate such a number, or an array of them.


def zeros(*shape: int) -> Array:
    """Zeros of shape (*shape, WIDTH), placed so that no vector straddles two cache lines."""
    size = int(np.prod(shape)) * WIDTH
    memory = np.zeros(size + WIDTH, np.float32)
    start = -memory.ctypes.data % _BYTES // 4
    return memory[start : start + size].reshape(*shape, WIDTH)


def pack(arrays: Sequence[Any]) -> Array:
    """Lay one array per network along a new last axis. Spare lanes repeat the last network."""
    packed = zeros(*np.shape(arrays[0]))
    for lane in range(WIDTH):
        packed[..., lane] = arrays[min(lane, len(arrays) - 1)]
    return packed


def batches(items: Sequence[Any]) -> list[Sequence[Any]]:
    return [items[start : start + WIDTH] for start in range(0, len(items), WIDTH)]


class _LanesType(types.Type):
    def __init__(self) -> None:
        super().__init__(name="Lanes")


_LANES = _LanesType()


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _FLOATS)


@intrinsic
def as_lanes(_: Any, array: Any) -> Any:
    """View a C-ordered float32 array of shape (..., WIDTH) as Lanes of shape (...)."""
    if array.dtype != types.float32 or array.layout != "C":
        return None
    result = types.Array(_LANES, array.ndim - 1, "C", aligned=False)

    def emit(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        source = context.make_array(array)(context, builder, arguments[0])
        view = context.make_array(result)(context, builder)
        context.populate_array(
            view,
            data=builder.bitcast(source.data, view.data.type),
            shape=cgutils.unpack_tuple(builder, source.shape)[:-1],
            strides=cgutils.unpack_tuple(builder, source.strides)[:-1],
            itemsize=_BYTES,
            meminfo=None,
        )
        return view._getvalue()

    return result(array), emit


def _operation(instruction: Callable[..., Any]) -> Any:
    """Make a numba function of two Lanes from LLVM instructions. A scalar fills every lane."""

    def widened(context: Any, builder: Any, value: Any, numba_type: Any) -> Any:
        if numba_type == _LANES:
            return value
        scalar = context.cast(builder, value, numba_type, types.float32)
        first = builder.insert_element(ir.Constant(_FLOATS, None), scalar, ir.IntType(32)(0))
        return builder.shuffle_vector(first, first, ir.Constant(_INTEGERS, None))

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        pairs = zip(arguments, signature.args, strict=True)
        return instruction(builder, *(widened(context, builder, *pair) for pair in pairs))

    return intrinsic(lambda _, left, right: (_LANES(left, right), emit))


def _define(name: str, *python_operators: Any) -> None:
    # "contract" lets a multiply and an add fuse. Nothing is reordered.
    operation = _operation(lambda build, a, b: getattr(build, name)(a, b, flags=["contract"]))
    for python_operator in python_operators:
        overload(python_operator)(
            lambda a, b: (lambda a, b: operation(a, b)) if _LANES in (a, b) else None
        )


_define("fadd", operator.add, operator.iadd)
_define("fsub", operator.sub, operator.isub)
_define("fmul", operator.mul, operator.imul)
_define("fdiv", operator.truediv, operator.itruediv)

_second = _operation(lambda build, a, b: b)
maximum = _operation(lambda build, a, b: build.select(build.fcmp_ordered("<", a, b), b, a))
minimum = _operation(lambda build, a, b: build.select(build.fcmp_ordered(">", a, b), b, a))
# 1.0 in the lanes where a >= b, else 0.0.
at_least = _operation(lambda build, a, b: build.uitofp(build.fcmp_ordered(">=", a, b), _FLOATS))
# a * 2**n, where the lowest bits of b hold the integer n.
_add_to_exponent = _operation(
    lambda build, a, b: build.bitcast(
        build.add(
            build.bitcast(a, _INTEGERS),
            build.shl(build.bitcast(b, _INTEGERS), ir.Constant(_INTEGERS, [23] * WIDTH)),
        ),
        _FLOATS,
    )
)


@inline
def constant(value: float) -> Lanes:
    return _second(value, value)


@inline
def exp(x: Lanes) -> Lanes:
    """exp(x) = 2**n exp(r) with |r| <= ln(2)/2, where seven Taylor terms reach float32's limit."""
    x = minimum(maximum(x, -40.0), 40.0)
    # Adding 1.5 * 2**23 rounds to an integer and leaves it in the lowest bits.
    rounded = x * 1.4426950408889634 + 12582912.0
    r = x - (rounded - 12582912.0) * 0.6931471805599453
    series = 1 + r * (1 + r * (1 / 2 + r * (1 / 6 + r * (1 / 24 + r * (1 / 120 + r * (1 / 720))))))
    return _add_to_exponent(series, rounded)


@inline
def logistic(x: Lanes) -> Lanes:
    return 1 / (1 + exp(0 - x))


@inline
def tanh(x: Lanes) -> Lanes:
    return 1 - 2 / (1 + exp(2 * x))


@inline
def fill(target: Lanes, value: float) -> None:
    for i in range(len(target)):
        target[i] = constant(value)


@inline
def add_scaled(target: Lanes, scale: Lanes, values: Lanes) -> None:
    for i in range(len(target)):
        target[i] += scale * values[i]


@inline
def dot(a: Lanes, b: Lanes) -> Lanes:
    """Sum over the length of `a`, in two chains so that an add need not wait for the last one."""
    even = odd = constant(0)
    for pair in range(len(a) // 2):
        even += a[2 * pair] * b[2 * pair]
        odd += a[2 * pair + 1] * b[2 * pair + 1]
    if len(a) % 2:
        even += a[len(a) - 1] * b[len(a) - 1]
    return even + odd


@intrinsic
def part(_: Any, array: Any, start: Any, length: Any) -> Any:
    """`array[start : start + length]` of a flat array, without a slice's bounds arithmetic."""

    def emit(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        view = context.make_array(array)(context, builder, arguments[0])
        view.data = builder.gep(view.data, [arguments[1]])
        view.shape = cgutils.pack_array(builder, [arguments[2]])
        view.nitems = arguments[2]
        return view._getvalue()

    return array(array, types.intp, types.intp), emit
