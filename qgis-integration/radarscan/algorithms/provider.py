from __future__ import annotations

from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtGui import QIcon

from ..resources import icon
from .add_reference import AddReference
from .calibrate import Calibrate
from .change import Change
from .compare import Compare
from .export import Export
from .process_survey import ProcessSurvey


class Provider(QgsProcessingProvider):
    workspace_changed = pyqtSignal(str)

    def id(self) -> str:
        return "radarscan"

    def name(self) -> str:
        return "radarscan"

    def icon(self) -> QIcon:
        return icon()

    def loadAlgorithms(self) -> None:
        for algorithm in (ProcessSurvey, Calibrate, AddReference, Compare, Change, Export):
            self.addAlgorithm(algorithm())
