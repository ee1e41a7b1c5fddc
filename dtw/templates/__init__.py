"""Making more of several takes of a word than a list of templates.

- `iterative_average`, `sequential_average`, `shifted_average`, `plane_map`: Davis and Mermelstein 1980, III.
- `StatisticalTemplate`, `search_templates`: Ostrander, Hopmann and Delp 1982, sections 5 and 6.
- `TimescaleModel`, `combined_choice`: Russell, Moore and Tomlinson 1982.
"""

from dtw.templates.averaging import (
    Average,
    Mean,
    Shift,
    Warp,
    iterative_average,
    sequential_average,
    shifted_average,
)
from dtw.templates.plane import PlaneMap, plane_map
from dtw.templates.statistical import (
    StairStep,
    StatisticalTemplate,
    TemplateSearch,
    lpc_uncertainty,
    search_templates,
)
from dtw.templates.timescale import STEPS, TimescaleModel, Validity, combined_choice

__all__ = [
    "STEPS",
    "Average",
    "Mean",
    "PlaneMap",
    "Shift",
    "StairStep",
    "StatisticalTemplate",
    "TemplateSearch",
    "TimescaleModel",
    "Validity",
    "Warp",
    "combined_choice",
    "iterative_average",
    "lpc_uncertainty",
    "plane_map",
    "search_templates",
    "sequential_average",
    "shifted_average",
]
