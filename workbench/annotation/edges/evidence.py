"""What a detector saw in a recording, and how that bears on the project's words."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dsp.endpoints import Contours, Detection
from dsp.endpoints.cues import Cues
from dsp.endpoints.edges.kinds import kind_of
from dsp.endpoints.edges.placing import Places, WeighedDetection
from dsp.endpoints.edges.risk import signs_of
from workbench.project import Recording, Span, Take, Word
from workbench.project.model import SIDES, Side
from workbench.recipe.endpoints import EndpointOptions
from workbench.stages.analyser import Analyser


class Weighed(NamedTuple):
    """For k words: the (k,) frames of an edge, the (k, m) frames weighed for it, and their support."""

    edges: NDArray[np.intp]
    frames: NDArray[np.intp]
    support: NDArray[np.float32]

    @property
    def own(self) -> NDArray[np.float32]:
        """The support of each edge where it is."""
        own: NDArray[np.float32] = (self.support * (self.frames == self.edges[:, None])).sum(axis=1)
        return own


class Evidence(NamedTuple):
    contours: Contours
    detection: Detection
    options: EndpointOptions

    @classmethod
    def of(cls, recording: Recording, options: EndpointOptions, analyser: Analyser) -> "Evidence":
        return cls(analyser.contours(recording, options), analyser.detection(recording, options), options)

    @classmethod
    def if_ready(
        cls, recording: Recording, options: EndpointOptions, analyser: Analyser
    ) -> "Evidence | None":
        contours = analyser.ready_contours(recording, options)
        detection = analyser.ready_detection(recording, options)
        return cls(contours, detection, options) if contours and detection else None

    def frame(self, side: Side, time: float) -> int:
        """The frame boundary from which padding makes an edge at `time`."""
        return self.contours.frames(time - self._padding(side))

    def time(self, side: Side, frame: int) -> float:
        time = frame * self.contours.hop + self._padding(side)
        return round(min(max(time, 0.0), self.contours.duration), 6)

    def weighed(self, words: Sequence[Word], side: Side) -> Weighed:
        """What the detector thinks of these words' edges. Without an opinion, the support is all zero."""
        edges = np.array([self.frame(side, word.edge(side)) for word in words])
        detection = self.detection
        if not isinstance(detection, WeighedDetection) or not len(detection.rough):
            return Weighed(edges, edges[:, None], np.zeros((len(words), 1), np.float32))
        starts, ends = np.rint(
            np.array([word.automatic or word.span for word in words]).T / self.contours.hop
        )
        first = np.searchsorted(detection.rough[:, 1], starts, "right")
        past = np.searchsorted(detection.rough[:, 0], ends)
        rows = np.clip(first if side == "start" else past - 1, 0, len(detection.rough) - 1)
        places = Places(*(table[rows] for table in detection.places[SIDES.index(side)]))
        return Weighed(edges, places.frames, places.support() * (first < past)[:, None])

    def signs(self, weighed: Weighed, side: Side) -> NDArray[np.float64]:
        """What the risk of each edge is judged by. The evidence must be the default detector's."""
        assert isinstance(self.contours, Cues)
        return signs_of(self.contours, self.detection.low, SIDES.index(side), weighed.edges, weighed.own)

    def difference(self, side: Side, edge: int, other: int) -> str:
        """What moving an edge from one frame to another does, such as "with the release"."""
        kind = kind_of(self.contours, min(edge, other), max(edge, other), follows_word=side == "end")
        return f"{'with' if (other > edge) == (side == 'end') else 'without'} the {kind}"

    def _padding(self, side: Side) -> float:
        return -self.options.pad_start if side == "start" else self.options.pad_end


def room_of(take: Take) -> Span:
    """The stretch between the word's neighbours."""
    words, position = take.recording.words, take.recording.position(take.word.id)
    return (
        words[position - 1].end if position else 0.0,
        words[position + 1].start if position + 1 < len(words) else take.recording.duration,
    )
