"""Hands QGIS layers to the command as files."""
from __future__ import annotations

from pathlib import Path

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeatureSink,
    QgsFeatureSource,
    QgsFields,
    QgsMapLayer,
    QgsProcessingUtils,
    QgsRasterLayer,
    QgsVectorFileWriter,
    QgsWkbTypes,
)

from ..errors import PluginError
from ..resources import tr
from .job import Job


def crs_text(crs: QgsCoordinateReferenceSystem) -> str:
    if not crs.isValid():
        return ""
    return str(crs.authid() if crs.authid().startswith("EPSG:") else crs.toWkt())


def _write(job: Job, source: QgsFeatureSource, driver: str, file_name: str) -> str:
    """As QGIS shows them: filtered, edited, and in their own CRS, so that radarscan alone shifts the datum."""
    crs = source.sourceCrs()
    # GeoJSON can name a CRS only by its code, and without one would pass for WGS 84.
    if not crs.isValid() or (driver == "GeoJSON" and not crs.authid().startswith("EPSG:")):
        raise PluginError(
            tr("{layer} has no CRS with an EPSG code. Set one in its properties.", layer=source.sourceName())
        )
    path = str(QgsProcessingUtils.generateTempFilename(file_name))
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName = driver
    # The layer's own "fid" need not be unique.
    options.layerOptions = ["FID=radarscan_fid"] if driver == "GPKG" else []
    fields, shape = QgsFields(source.fields()), QgsWkbTypes.multiType(QgsWkbTypes.linearType(source.wkbType()))
    writer = QgsVectorFileWriter.create(path, fields, shape, crs, job.context.transformContext(), options)
    if not all(writer.addFeature(feature, QgsFeatureSink.Flag.FastInsert) for feature in source.getFeatures()):
        raise PluginError(tr("{path} could not be written: {cause}", path=path, cause=writer.errorMessage()))
    # The file is complete only once its writer is gone.
    del writer
    return path


def features_file(job: Job, name: str, driver: str = "GPKG") -> str:
    """Of a parameter that takes features. Empty if it was left out."""
    source = job.algorithm.parameterAsSource(job.parameters, name, job.context)
    return "" if source is None else _write(job, source, driver, f"{name.lower()}.{driver.lower()}")


def layer_file(job: Job, layer: QgsMapLayer) -> tuple[str, str]:
    """The file of a raster or vector layer, and the CRS that the user has given it in place of the file's own."""
    if isinstance(layer, QgsFeatureSource):
        return _write(job, layer, "GPKG", "layer.gpkg"), ""
    if not isinstance(layer, QgsRasterLayer) or not Path(layer.source()).is_file():
        raise PluginError(tr("{layer} is no local file. Export it as a GeoTIFF first.", layer=layer.name()))
    return layer.source(), "" if layer.crs() == layer.dataProvider().crs() else crs_text(layer.crs())
