"""The weights of an ONNX model's convolutions, which is all that is needed of it."""

from collections import defaultdict

import numpy as np
from numpy.typing import NDArray

Message = dict[int, list[bytes | int]]
"""A protocol-buffer message: each field's values, by its number."""

# Field numbers in onnx.proto.
_MODEL_GRAPH = 7
_GRAPH_NODE, _GRAPH_INITIALIZER = 1, 5
_NODE_INPUT, _NODE_OPERATOR = 1, 4
_TENSOR_SHAPE, _TENSOR_NAME, _TENSOR_DATA = 1, 8, 9

_INTEGER, _SIZED = 0, 2
_FIXED_SIZES = {1: 8, 5: 4}


def read_convolutions(model: bytes) -> list[list[NDArray[np.float32]]]:
    """Each convolution's kernel and, if it has one, its bias. `ValueError` if the model is damaged."""
    try:
        graph = _message(_message(model)[_MODEL_GRAPH][0])
        tensors = {tensor[_TENSOR_NAME][0]: tensor for tensor in map(_message, graph[_GRAPH_INITIALIZER])}
        return [
            [_array(tensors[name]) for name in node[_NODE_INPUT][1:]]
            for node in map(_message, graph[_GRAPH_NODE])
            if node[_NODE_OPERATOR] == [b"Conv"]
        ]
    except (LookupError, ValueError) as error:
        raise ValueError("it is damaged, or not an ONNX model") from error


def _array(tensor: Message) -> NDArray[np.float32]:
    shape = [int(size) for size in tensor[_TENSOR_SHAPE]]
    return np.frombuffer(bytes(tensor[_TENSOR_DATA][0]), "<f4").reshape(shape)


def _message(data: bytes | int) -> Message:
    if isinstance(data, int):
        raise ValueError("a number stands where a message should")
    fields: Message = defaultdict(list)
    place = 0
    while place < len(data):
        key, place = _integer(data, place)
        number, kind = divmod(key, 8)
        value, place = _integer(data, place) if kind in (_INTEGER, _SIZED) else (_FIXED_SIZES[kind], place)
        if kind == _INTEGER:
            fields[number].append(value)
        else:
            fields[number].append(data[place : place + value])
            place += value
    if place > len(data):
        raise ValueError("the last field is cut short")
    return fields


def _integer(data: bytes, place: int) -> tuple[int, int]:
    """The value, seven bits to a byte, and the place after it."""
    value = shift = 0
    while True:
        byte, place = data[place], place + 1
        value, shift = value | (byte & 0x7F) << shift, shift + 7
        if byte < 0x80:
            return value, place
