"""Explicit SIMD for numba: a value that holds one number for each of `LANES` templates.

Left to find the vectors in scalar loops, LLVM keeps every running sum in memory. These values live in
registers, and LLVM splits them to fit whatever the processor has: AVX-512, AVX2, SSE or NEON.
"""

import operator
from collections.abc import Callable, Iterable
from typing import Any

from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

LANES = 16
Lanes = Any
"""In annotations. The type exists only inside compiled code."""

_intrinsic: Callable[[Any], Callable[..., Any]] = intrinsic
_INDICES = ir.VectorType(ir.IntType(32), LANES)


class _LanesType(types.Type):
    def __init__(self, scalar: Any) -> None:
        self.scalar = scalar
        super().__init__(name=f"Lanes({scalar})")


class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, lanes: _LanesType) -> None:
        vector = ir.VectorType(manager.lookup(lanes.scalar).get_value_type(), LANES)
        super().__init__(manager, lanes, vector)  # type: ignore[no-untyped-call]


register_model(_LanesType)(_LanesModel)
_SINGLE = _LanesType(types.float32)


def _spread(context: Any, builder: Any, value: Any, given: Any, wanted: _LanesType) -> Any:
    """Lanes as they are; a scalar in every lane."""
    if isinstance(given, _LanesType):
        return value
    blank = ir.Constant(context.get_value_type(wanted), ir.Undefined)
    first = builder.insert_element(
        blank, context.cast(builder, value, given, wanted.scalar), ir.IntType(32)(0)
    )
    return builder.shuffle_vector(first, blank, ir.Constant(_INDICES, None))


def _elementwise(function: Any, emit: Callable[..., Any], arity: int) -> None:
    """Teach numba `function` for any mix of lanes and scalars that has lanes in it."""

    def result(*operands: Any) -> _LanesType | None:
        return next((operand for operand in operands if isinstance(operand, _LanesType)), None)

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pairs = zip(values, signature.args, strict=True)
        return emit(builder, *(_spread(context, builder, *pair, signature.return_type) for pair in pairs))

    typers: dict[int, Any] = {
        1: lambda a: result(a),
        2: lambda a, b: result(a, b),
        3: lambda a, b, c: result(a, b, c),
    }
    type_callable(function)(lambda context: typers[arity])
    lower_builtin(function, *[_LanesType] * arity)(lower)
    for kinds in ((_LanesType, types.Number), (types.Number, _LanesType)) if arity == 2 else ():
        lower_builtin(function, *kinds)(lower)


def _defined_by(emit: Callable[..., Any]) -> Callable[..., Lanes]:
    """Turn a function that emits LLVM IR into one that compiled code can call."""

    def compiled_only(*operands: Lanes) -> Lanes:
        raise TypeError(f"{emit.__name__} can be called only from compiled code")

    _elementwise(compiled_only, emit, emit.__code__.co_argcount - 1)
    return compiled_only


def _llvm(builder: Any, name: str, value: Any) -> Any:
    full_name = f"llvm.{name}.v{LANES}{value.type.element.intrinsic_name}"
    signature = ir.FunctionType(value.type, [value.type])
    return builder.call(cgutils.get_or_insert_function(builder.module, signature, full_name), [value])


# "contract" lets a multiply and an add fuse. No other fast-math flag is safe, as inf and NaN have meanings.
_elementwise(operator.add, lambda builder, a, b: builder.fadd(a, b, flags=["contract"]), 2)
_elementwise(operator.sub, lambda builder, a, b: builder.fsub(a, b, flags=["contract"]), 2)
_elementwise(operator.mul, lambda builder, a, b: builder.fmul(a, b, flags=["contract"]), 2)
_elementwise(operator.truediv, lambda builder, a, b: builder.fdiv(a, b), 2)


@_defined_by
def lesser(builder: Any, new: Any, old: Any) -> Any:
    """The minimum; `old` where `new` is NaN."""
    return builder.select(builder.fcmp_ordered("<", new, old), new, old)


@_defined_by
def greater(builder: Any, new: Any, old: Any) -> Any:
    return builder.select(builder.fcmp_ordered(">", new, old), new, old)


@_defined_by
def barred_if_negative(builder: Any, value: Any, margin: Any) -> Any:
    """`value`, or inf where `margin` is below zero."""
    negative = builder.fcmp_ordered("<", margin, ir.Constant(margin.type, None))
    return builder.select(negative, ir.Constant(value.type, [float("inf")] * LANES), value)


@_defined_by
def root(builder: Any, value: Any) -> Any:
    return _llvm(builder, "sqrt", value)


@_defined_by
def magnitude(builder: Any, value: Any) -> Any:
    return _llvm(builder, "fabs", value)


def _biased_exponent(builder: Any, value: Any) -> Any:
    return builder.lshr(builder.bitcast(value, _INDICES), ir.Constant(_INDICES, [23] * LANES))


@_defined_by
def exponent(builder: Any, value: Any) -> Any:
    """floor(log2(value)), for positive single precision."""
    unbiased = builder.sub(_biased_exponent(builder, value), ir.Constant(_INDICES, [127] * LANES))
    return builder.sitofp(unbiased, value.type)


@_defined_by
def unscaler(builder: Any, value: Any) -> Any:
    """2 ** -exponent(value)."""
    negated = builder.sub(ir.Constant(_INDICES, [254] * LANES), _biased_exponent(builder, value))
    return builder.bitcast(builder.shl(negated, ir.Constant(_INDICES, [23] * LANES)), value.type)


def _address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    array = signature.args[0]
    data = context.make_array(array)(context, builder, values[0]).data
    vectors = builder.bitcast(data, context.get_value_type(_LanesType(array.dtype)).as_pointer())
    return builder.gep(vectors, [values[1]])


@_intrinsic
def load(typing: Any, array: Any, index: Any) -> Any:
    """Vector number `index` of a contiguous array, whose last axis is the lanes."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, signature, values), align=4)

    return _LanesType(array.dtype)(array, types.intp), emit


@_intrinsic
def scalar(typing: Any, array: Any, index: Any) -> Any:
    """Element number `index` of a contiguous array, without numba's test for a negative index."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        data = context.make_array(array)(context, builder, values[0]).data
        return builder.load(builder.gep(data, [values[1]]))

    return array.dtype(array, types.intp), emit


@_intrinsic
def store(typing: Any, array: Any, index: Any, value: Any) -> Any:
    """Write lanes, or a scalar to every lane, as vector number `index`."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        vector = _spread(context, builder, values[2], value, _LanesType(array.dtype))
        builder.store(vector, _address(context, builder, signature, values), align=4)
        return context.get_dummy_value()

    return types.void(array, types.intp, value), emit


def _shuffled(builder: Any, a: Any, b: Any, order: Iterable[int]) -> Any:
    picks = list(order)
    return builder.shuffle_vector(a, b, ir.Constant(ir.VectorType(ir.IntType(32), len(picks)), picks))


@_intrinsic
def transposed(typing: Any, a: Any, b: Any, c: Any, d: Any) -> Any:
    """Take each quad, or four neighbouring lanes, of the four values as a 4 by 4 matrix, and transpose it."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        def mixed(x: Any, y: Any, *picks: int) -> Any:
            return _shuffled(builder, x, y, (quad + pick for quad in range(0, LANES, 4) for pick in picks))

        pairs = values[:2], values[2:]
        halves = [[mixed(*pair, k, LANES + k, k + 1, LANES + k + 1) for pair in pairs] for k in (0, 2)]
        rows = [mixed(x, y, k, k + 1, LANES + k, LANES + k + 1) for x, y in halves for k in (0, 2)]
        return context.make_tuple(builder, signature.return_type, rows)

    return types.UniTuple(a, 4)(a, b, c, d), emit


@_intrinsic
def gathered(typing: Any, array: Any, places: Any, index: Any) -> Any:
    """The quads of `array` whose numbers are every fourth element of `places`, from element `index` on."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        data, numbers = (
            context.make_array(signature.args[k])(context, builder, values[k]).data for k in (0, 1)
        )
        quads = builder.bitcast(data, ir.VectorType(ir.FloatType(), 4).as_pointer())
        parts = []
        for lane in range(0, LANES, 4):
            number = builder.load(builder.gep(numbers, [builder.add(values[2], values[2].type(lane))]))
            parts.append(builder.load(builder.gep(quads, [number]), align=4))
        while len(parts) > 1:
            pairs = zip(parts[::2], parts[1::2], strict=True)
            parts = [_shuffled(builder, x, y, range(2 * x.type.count)) for x, y in pairs]
        return parts[0]

    return _SINGLE(array, places, types.intp), emit


@_intrinsic
def zeros(typing: Any, like: Any) -> Any:
    """Lanes of zero, in the precision of an array."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return ir.Constant(context.get_value_type(signature.return_type), None)

    return _LanesType(like.dtype)(like), emit


@_intrinsic
def narrowed(typing: Any, value: Any) -> Any:
    """Double precision to single."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.fptrunc(values[0], context.get_value_type(_SINGLE))

    return _SINGLE(value), emit


@_intrinsic
def any_at_most(typing: Any, value: Any, limit: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        bits = builder.bitcast(builder.fcmp_ordered("<=", *values), ir.IntType(LANES))
        return builder.icmp_unsigned("!=", bits, ir.IntType(LANES)(0))

    return types.boolean(value, limit), emit
