"""What a detector saw in a recording, and how that bears on the project's words."""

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

    def weighed(self, word: Word, side: Side) -> tuple[NDArray[np.intp], NDArray[np.float32]] | None:
        """The frames that were weighed for this edge and their support, if the detector weighs any."""
        if not isinstance(self.detection, WeighedDetection):
            return None
        rough = self.detection.rough
        start, end = map(self.contours.frames, word.automatic or word.span)
        first, past = np.searchsorted(rough[:, 1], start, "right"), np.searchsorted(rough[:, 0], end)
        if first >= past:
            return None
        places, row = self.detection.places[SIDES.index(side)], first if side == "start" else past - 1
        return places.frames[row], Places(places.frames[[row]], places.chances[[row]]).support()[0]

    def signs(self, word: Word, side: Side) -> NDArray[np.float64]:
        """What the risk of this edge is judged by. The evidence must be the default detector's."""
        assert isinstance(self.contours, Cues)
        edge, weighed = self.frame(side, word.edge(side)), self.weighed(word, side)
        support = float(weighed[1][weighed[0] == edge].sum()) if weighed else 0.0
        return signs_of(self.contours, self.detection.low, SIDES.index(side), edge, support)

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
