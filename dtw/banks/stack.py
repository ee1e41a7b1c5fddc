"""Templates checked and laid end to end."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from numpy.typing import ArrayLike

from dtw.checks import Floats, Integers, as_durations, as_frames, as_lengths, finite_frames, starts_of

_CELLS_AT_ONCE = 1 << 17


class Stack:
    """Template t is `frames[offsets[t]:offsets[t + 1]]`. The frames are a copy."""

    def __init__(self, templates: Iterable[ArrayLike]) -> None:
        arrays: list[Floats] = []
        for index, template in enumerate(templates):
            size = arrays[0].shape[1] if arrays else None
            arrays.append(as_frames(template, f"template {index}", coefficients=size))
        self.frames: Floats = np.concatenate(arrays) if arrays else np.empty((0, 1))
        self.lengths: Integers = np.array([len(array) for array in arrays], dtype=np.int64)
        self.offsets: Integers = starts_of(self.lengths)
        if not np.isfinite(self.frames).all():
            for index, array in enumerate(arrays):
                finite_frames(array, f"template {index}")

    def __len__(self) -> int:
        return len(self.lengths)

    @property
    def coefficients(self) -> int | None:
        return self.frames.shape[1] if len(self) else None

    def checked_test(self, frames: ArrayLike) -> Floats:
        return finite_frames(frames, "the test", coefficients=self.coefficients)

    def whole_numbers(self, values: Sequence[ArrayLike], name: str) -> Integers:
        """As `per_frame`, for counts."""
        return as_lengths(per_frame(values, self.lengths, name), len(self.frames), f"the {name}")

    def groups(self, test_frames: int) -> Iterator[tuple[int, int]]:
        """Runs of templates whose local costs against the test fit in the processor's cache."""
        start = 0
        while start < len(self):
            room = self.offsets[start] + _CELLS_AT_ONCE // test_frames
            stop = max(int(np.searchsorted(self.offsets, room, side="right")) - 1, start + 1)
            yield start, stop
            start = stop


def per_frame(values: Sequence[ArrayLike], frames: Integers, name: str) -> Floats:
    """One positive number for each frame of each template, laid end to end like the frames."""
    arrays = [np.asarray(value, dtype=np.float64) for value in values]
    if [array.shape for array in arrays] != [(length,) for length in frames.tolist()]:
        raise ValueError(f"the {name} must be one number for each frame of each template")
    return as_durations(np.concatenate([[], *arrays]), int(frames.sum()), f"the {name}")
