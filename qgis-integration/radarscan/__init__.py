"""The radarscan plugin: a thin client of the server and of the command line."""
from __future__ import annotations

from qgis.gui import QgisInterface

from .plugin import RadarscanPlugin


def classFactory(iface: QgisInterface | None) -> RadarscanPlugin:
    return RadarscanPlugin(iface)
