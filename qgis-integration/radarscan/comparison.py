"""Which layers make a comparison."""
from __future__ import annotations

from .catalog import Entry
from .errors import PluginError
from .resources import tr

RADAR_OPACITY = 0.8


def _owner(entry: Entry) -> str:
    return entry["groups"][-1]["id"] if entry["groups"] else ""


def comparison_of(entries: list[Entry], selected: list[Entry]) -> list[Entry]:
    """From the top down: contours and isobaths, the radar, and a map. What is selected wins over others of its kind."""
    owners = {_owner(entry) for entry in selected}

    def of(content: str) -> list[Entry]:
        candidates = [entry for entry in entries if entry["content"] == content]
        chosen = [entry for entry in candidates if entry in selected]
        return chosen or [entry for entry in candidates if _owner(entry) in owners] or candidates

    has_profiles = any("profile" in entry for entry in selected)
    radar = [entry for entry in selected if entry["content"] in ("amplitude", "normalized")] if has_profiles else []
    radar = radar or of("normalized" if has_profiles else "mosaic")
    lines, backdrop = of("isobaths") + of("contours"), of("map") or of("chart")
    if not radar or not lines + backdrop:
        raise PluginError(
            tr(
                "A comparison needs a usable profile, and a map, chart or depth model. "
                "Add one with the algorithm Add reference layer."
            )
        )
    return [*lines, *(of("features") if has_profiles else []), *radar, *backdrop]
