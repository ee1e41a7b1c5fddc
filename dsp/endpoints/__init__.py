"""Finding where words begin and end.

Each of `adaptive`, `rabiner_sambur` and `lamel` has a `measure`, which reads the samples once, and a
`detect`, which applies thresholds to the result and is quick enough to follow a drag.
"""

from dsp.endpoints import adaptive, lamel, rabiner_sambur
from dsp.endpoints.contours import Contours, Detection, Settings
from dsp.endpoints.live import Recent, StreamDetector
from dsp.endpoints.scoring import EdgeScore, score_edges
from dsp.endpoints.zero_crossing import nearest_zero_crossing

__all__ = [
    "Contours",
    "Detection",
    "EdgeScore",
    "Recent",
    "Settings",
    "StreamDetector",
    "adaptive",
    "lamel",
    "nearest_zero_crossing",
    "rabiner_sambur",
    "score_edges",
]
