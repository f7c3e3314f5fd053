"""A number type for numba that holds one float32 for each of several networks.

`as_lanes` views the last axis of an array as one such number. Arithmetic on them is LLVM vector
arithmetic, so a kernel reads like scalar code and is always vectorised. No operation mixes
networks: a result does not depend on its lane, its neighbours or their number.
"""

import math
import operator
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import numpy as np
from llvmlite import binding, ir
from numba import extending
from numba.core import cgutils, types
from numba.extending import lower_builtin, models, register_model, type_callable

from santafe.kernels.compiling import inline
from santafe.series import Array

_WIDTHS = 4, 8, 16  # Each is compiled on its own.
_PER_CACHE_LINE = 16

intrinsic: Any = extending.intrinsic  # Its stubs count the typing context as an argument.
Lanes = Any  # How kernels annotate such a number, or an array of them.


def zeros(*shape: int, aligned_row: int = 0) -> Array:
    """Zeros whose last axis is the lanes, placed so that no vector straddles two cache lines.

    From `aligned_row` on, no pair of narrow ones does either.
    """
    memory = np.zeros(math.prod(shape) + _PER_CACHE_LINE, np.float32)
    start = -(memory.ctypes.data // 4 + aligned_row * shape[-1]) % _PER_CACHE_LINE
    return memory[start : start + math.prod(shape)].reshape(shape)


def pack(arrays: Sequence[Any], aligned_row: int = 0) -> Array:
    """Lay one array per network along a new last axis. Spare lanes repeat the last network."""
    width = min(width for width in _WIDTHS if width >= len(arrays))
    by_lane = np.empty((width, *np.shape(arrays[0])), np.float32)
    for lane in range(width):
        by_lane[lane] = arrays[min(lane, len(arrays) - 1)]
    # Written lane by lane, all of a large array would pass through the cache once for each.
    packed = zeros(*by_lane.shape[1:], width, aligned_row=aligned_row)
    packed[...] = np.moveaxis(by_lane, 0, -1)
    return packed


def batches(items: Sequence[Any]) -> list[Sequence[Any]]:
    """The items in groups that fill the processor's vectors. The last may be a narrow one."""
    size = _lanes_of_the_processor()
    return [items[start : start + size] for start in range(0, len(items), size)]


@cache
def _lanes_of_the_processor() -> int:
    """Wider numbers than its registers would spill, and leave more spare lanes to compute."""
    return 16 if binding.get_host_cpu_features().get("avx512f") else 8


def typed(*arrays: Array) -> list[Array]:
    """View arrays so that their width is part of their type, as `as_lanes` needs it."""
    return [array.view(_record(array.shape[-1]))[..., 0] for array in arrays]


@cache
def _record(width: int) -> np.dtype[Any]:
    return np.dtype([("lanes", np.float32, width)])


class _LanesType(types.Type):
    def __init__(self, width: int) -> None:
        self.width = width
        self.floats = ir.VectorType(ir.FloatType(), width)
        super().__init__(name=f"Lanes{width}")


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, numba_type.floats)


@intrinsic
def as_lanes(_: Any, array: Any) -> Any:
    """View an array from `typed` as an array of Lanes."""
    result = types.Array(_LanesType(array.dtype.size // 4), array.ndim, array.layout, aligned=False)

    def emit(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        source = context.make_array(array)(context, builder, arguments[0])
        view = context.make_array(result)(context, builder)
        data = builder.bitcast(source.data, view.data.type)
        layout = {name: getattr(source, name) for name in ("shape", "strides", "itemsize")}
        context.populate_array(view, data=data, meminfo=None, **layout)
        return view._getvalue()

    return result(array), emit


@intrinsic
def in_pairs(_: Any, array: Any) -> Any:
    """View a flat array two numbers at a time, as Lanes twice as wide. An odd one is left out.

    A narrow number fills only half of what the processor can take in one instruction.
    """
    result = array.copy(dtype=_LanesType(2 * array.dtype.width))

    def emit(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        source = context.make_array(array)(context, builder, arguments[0])
        view = context.make_array(result)(context, builder)
        count = builder.lshr(source.nitems, source.nitems.type(1))
        size = builder.add(source.itemsize, source.itemsize)
        data = builder.bitcast(source.data, view.data.type)
        layout = {"shape": [count], "strides": [size], "itemsize": size}
        context.populate_array(view, data=data, meminfo=None, **layout)
        return view._getvalue()

    return result(array), emit


@intrinsic
def halves(_: Any, pair: Any) -> Any:
    """The two numbers of a pair."""
    width = pair.width // 2
    result = types.UniTuple(_LanesType(width), 2)

    def emit(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        both = [_picked(builder, arguments[0], range(at, at + width)) for at in (0, width)]
        return context.make_tuple(builder, result, both)

    return result(pair), emit


@intrinsic
def mean_of_four(_: Any, number: Any) -> Any:
    """In each four lanes, which one network then has to itself, their mean."""

    def emit(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        total = arguments[0]
        for distance in (1, 2):
            partners = [lane ^ distance for lane in range(number.width)]
            total = builder.fadd(total, _picked(builder, total, partners))
        return builder.fmul(total, ir.Constant(number.floats, [0.25] * number.width))

    return number(number), emit


def _integers(values: Sequence[int]) -> Any:
    return ir.Constant(ir.VectorType(ir.IntType(32), len(values)), list(values))


def _picked(builder: Any, vector: Any, lanes: Sequence[int]) -> Any:
    return builder.shuffle_vector(vector, vector, _integers(lanes))


def _emitter(instruction: Callable[..., Any]) -> Callable[..., Any]:
    """What writes LLVM instructions on two Lanes into a kernel.

    A scalar fills every lane, and a single number both halves of a pair.
    """

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        result = signature.return_type

        def widened(value: Any, numba_type: Any) -> Any:
            if numba_type == result:
                return value
            if isinstance(numba_type, _LanesType):
                return _picked(builder, value, 2 * list(range(numba_type.width)))
            scalar = context.cast(builder, value, numba_type, types.float32)
            empty = ir.Constant(result.floats, None)
            first = builder.insert_element(empty, scalar, ir.IntType(32)(0))
            return _picked(builder, first, [0] * result.width)

        return instruction(builder, *map(widened, arguments, signature.args))

    return emit


def _wider(a: Any, b: Any) -> Any:
    """The type of an operation's result, or None unless it is one on Lanes."""
    lanes = [numba_type for numba_type in (a, b) if isinstance(numba_type, _LanesType)]
    return max(lanes, key=lambda numba_type: numba_type.width, default=None)


def _operation(instruction: Callable[..., Any]) -> Any:
    return intrinsic(lambda _, a, b: (_wider(a, b)(a, b), _emitter(instruction)))


def _define(name: str, *python_operators: Any) -> None:
    """Not by `overload`, which would compile a function for each operator and pair of types."""
    # "contract" lets a multiply and an add fuse. Nothing is reordered.
    emit = _emitter(lambda build, a, b: getattr(build, name)(a, b, flags=["contract"]))
    operands = (_LanesType, _LanesType), (_LanesType, types.Number), (types.Number, _LanesType)
    for python_operator in python_operators:
        type_callable(python_operator)(lambda _: _wider)
        for pair in operands:
            lower_builtin(python_operator, *pair)(emit)


_define("fadd", operator.add, operator.iadd)
_define("fsub", operator.sub, operator.isub)
_define("fmul", operator.mul, operator.imul)
_define("fdiv", operator.truediv, operator.itruediv)

# A product that fuses with no add. Of a * b + c * d, the compiler might otherwise fuse either.
rounded_product = _operation(lambda build, a, b: build.fmul(a, b))
# full_like(a, 0.5) is 0.5 in as many lanes as a has.
full_like = _operation(lambda build, a, b: b)
maximum = _operation(lambda build, a, b: build.select(build.fcmp_ordered("<", a, b), b, a))
minimum = _operation(lambda build, a, b: build.select(build.fcmp_ordered(">", a, b), b, a))
# 1.0 in the lanes where a >= b, else 0.0.
at_least = _operation(lambda build, a, b: build.uitofp(build.fcmp_ordered(">=", a, b), a.type))


@_operation
def _add_to_exponent(build: Any, a: Any, b: Any) -> Any:
    """a * 2**n, where the lowest bits of b hold the integer n."""
    shift = _integers([23] * a.type.count)
    bits = build.add(build.bitcast(a, shift.type), build.shl(build.bitcast(b, shift.type), shift))
    return build.bitcast(bits, a.type)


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
def squash(function: Callable[[Lanes], Lanes], values: Lanes, slope: float) -> None:
    """Replace each value x by function(slope * x)."""
    pairs = in_pairs(values)
    for i in range(len(pairs)):
        pairs[i] = function(slope * pairs[i])
    if len(values) % 2:
        values[len(values) - 1] = function(slope * values[len(values) - 1])


@inline
def fill(target: Lanes, value: float) -> None:
    for i in range(len(target)):
        target[i] = full_like(target[i], value)


@inline
def add_scaled(target: Lanes, scale: Lanes, values: Lanes) -> None:
    targets, pairs = in_pairs(target), in_pairs(values)
    for i in range(len(targets)):
        targets[i] += scale * pairs[i]
    if len(target) % 2:
        target[len(target) - 1] += scale * values[len(target) - 1]


@inline
def blend(target: Lanes, keep: float, scale: Lanes, values: Lanes) -> None:
    """target = keep * target + scale * values."""
    targets, pairs = in_pairs(target), in_pairs(values)
    for i in range(len(targets)):
        targets[i] = rounded_product(keep, targets[i]) + scale * pairs[i]
    if len(target) % 2:
        i = len(target) - 1
        target[i] = rounded_product(keep, target[i]) + scale * values[i]


@inline
def dot(a: Lanes, b: Lanes) -> Lanes:
    """Sum over the length of `a`, in two chains so that an add need not wait for the last one."""
    a_pairs, b_pairs = in_pairs(a), in_pairs(b)
    chains = zero(a_pairs)
    for i in range(len(a_pairs)):
        chains += a_pairs[i] * b_pairs[i]
    even, odd = halves(chains)
    if len(a) % 2:
        even += a[len(a) - 1] * b[len(a) - 1]
    return even + odd


@intrinsic
def equal(_: Any, a: Any, b: Any) -> Any:
    """Whether two numbers have the same bits in every lane."""

    def emit(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        bits = [builder.bitcast(number, ir.IntType(32 * a.width)) for number in arguments]
        return builder.icmp_unsigned("==", *bits)

    return types.boolean(a, b), emit


@intrinsic
def zero(_: Any, array: Any) -> Any:
    """0 in as many lanes as the array's numbers have."""
    return array.dtype(array), lambda *_: ir.Constant(array.dtype.floats, None)


@intrinsic
def no_overlap(_: Any) -> Any:
    """Promise that what the calling function writes to is no part of its other arguments.

    This is C's `restrict`. What the function only reads may then stay in registers.
    """

    def emit(context: Any, builder: Any, *_: Any) -> Any:
        for argument in builder.function.args:
            if isinstance(argument.type, ir.PointerType):
                argument.add_attribute("noalias")
        return context.get_dummy_value()

    return types.none(), emit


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
