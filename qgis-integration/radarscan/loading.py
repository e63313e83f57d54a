"""Makes styled QGIS layers of entries. A provider reads as it opens, so this runs in a background thread."""
from __future__ import annotations

from dataclasses import dataclass

from qgis.core import (
    Qgis,
    QgsApplication,
    QgsDateTimeRange,
    QgsFeedback,
    QgsMapLayer,
    QgsRasterLayer,
    QgsVectorLayer,
    QgsVectorTileLayer,
)
from qgis.PyQt.QtCore import QDateTime, Qt
from qgis.PyQt.QtXml import QDomDocument

from .catalog import Catalog, Entry, Transformation
from .errors import PluginError
from .resources import tr
from .routes import Route, Source, route_for, sources_of


@dataclass(frozen=True)
class Loaded:
    entry: Entry
    route: Route
    # From the top of the map down.
    layers: list[QgsMapLayer]
    transformations: list[Transformation]


def open_layer(source: Source, title: str) -> QgsMapLayer:
    # A collection's kind comes first, since a chart has a dozen and the layer panel is narrow.
    name = ", ".join(filter(None, [source.part, title] if source.provider == "OAPIF" else [title, source.part]))
    if source.provider == "vectortile":
        layer = QgsVectorTileLayer(source.uri, name)
    else:
        kind = QgsRasterLayer if source.provider in ("gdal", "wms") else QgsVectorLayer
        layer = kind(source.uri, name, source.provider)
    if not layer.isValid():
        raise PluginError(tr("QGIS could not open {title}. Refresh the list, and try again.", title=name))
    if source.style:
        document = QDomDocument()
        document.setContent(source.style)
        layer.importNamedStyle(document)
    return layer


def _set_time(layer: QgsMapLayer, entry: Entry, route: Route) -> None:
    temporal = layer.temporalProperties()
    # Vector tiles have none.
    if temporal is None or "start" not in entry:
        return
    if route is Route.WMS and entry["content"] == "mosaic":
        # The server joins the profiles of whatever time the controller shows.
        temporal.setIntervalHandlingMethod(Qgis.TemporalIntervalMatchMethod.MatchUsingWholeRange)
    else:
        modes = Qgis.RasterTemporalMode if isinstance(layer, QgsRasterLayer) else Qgis.VectorTemporalMode
        start, end = (
            QDateTime.fromString(time, Qt.DateFormat.ISODateWithMs) for time in (entry["start"], entry["end"])
        )
        temporal.setMode(modes.FixedTemporalRange)
        temporal.setFixedTemporalRange(QgsDateTimeRange(start, end))
    temporal.setIsActive(True)


def load(
    entries: list[Entry], wanted: Route, catalog: Catalog, project_crs: str, feedback: QgsFeedback
) -> list[Loaded]:
    loaded = []
    for done, entry in enumerate(entries):
        if feedback.isCanceled():
            return []
        feedback.setProgress(100 * done / len(entries))
        recipe, route = catalog.recipe_of(entry, feedback), route_for(entry, wanted, catalog)
        layers = [open_layer(own, entry["title"]) for own in sources_of(entry, recipe, route, catalog, project_crs)]
        for layer in layers:
            _set_time(layer, entry, route)
            layer.setCustomProperty("radarscan/layer", entry["name"])
            layer.moveToThread(QgsApplication.instance().thread())
        loaded.append(Loaded(entry, route, layers, recipe["transformations"]))
    return loaded
