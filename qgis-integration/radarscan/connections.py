"""Saves a server's addresses for QGIS's browser, where they work without the plugin."""
from __future__ import annotations

import re

from qgis.core import Qgis, QgsSettings

from .catalog import Catalog, Entry
from .routes import WMTS_PATH, last_zoom, tile_url

_SETTINGS_MOVED_IN = 33000


def _save(kind: str, name: str, **values: object) -> None:
    if Qgis.QGIS_VERSION_INT < _SETTINGS_MOVED_IN:
        folder = f"qgis/connections-{kind}"
    elif kind in ("wms", "wfs"):
        folder = f"connections/ows/items/{kind}/connections/items"
    else:
        folder = f"connections/{kind}/items"
    # A slash would start a folder of settings.
    safe_name = re.sub(r"[/\\]+", " ", name)
    for key, value in values.items():
        QgsSettings().setValue(f"{folder}/{safe_name}/{key}", value)


def save_connections(catalog: Catalog, tiled: list[Entry]) -> None:
    """WMS, WMTS and OGC API Features for all layers. Tiles need a connection for each, so only `tiled` get one."""
    name = f"radarscan {catalog.url.partition('://')[2]}"
    _save("wms", f"{name} WMS", url=f"{catalog.url}/wms")
    _save("wms", f"{name} WMTS", url=catalog.url + WMTS_PATH)
    _save("wfs", name, url=f"{catalog.url}/", version="OGC_API_FEATURES")
    for entry in tiled:
        kind, extension = ("vector-tile", "mvt") if entry["type"] == "vector" else ("xyz", "png")
        _save(kind, f"{name} {entry['name']}", url=tile_url(entry, extension), zmin=0, zmax=last_zoom(entry, extension))
