"""Runs "radarscan serve" for a workspace."""
from __future__ import annotations

import re

from qgis.core import QgsMessageLog
from qgis.PyQt.QtCore import QObject, QProcess, pyqtSignal

from . import command, settings
from .resources import tr

_ADDRESS = re.compile(r" at (http://127\.0\.0\.1:(\d+))/ \(")


class LocalServer(QObject):
    listening = pyqtSignal(str)
    failed = pyqtSignal(str)

    def __init__(self, workspace: str, parent: QObject) -> None:
        super().__init__(parent)
        self.workspace = workspace
        self._port = settings.port_for(workspace)
        self._output = self._log = ""
        self._process = QProcess(self)
        self._process.readyReadStandardOutput.connect(self._read_address)
        self._process.readyReadStandardError.connect(self._read_log)
        self._process.errorOccurred.connect(self._on_error)
        self._process.finished.connect(self._on_finished)

    def start(self) -> None:
        self._output = self._log = ""
        # By its input, the server notices the end of QGIS even after a crash.
        flags = command.options(workspace=self.workspace, port=self._port.get(), log_level="warn", while_stdin=True)
        command.start(self._process, ["serve", *flags])

    def stop(self) -> None:
        self._process.blockSignals(True)
        command.stop(self._process)

    def _read_address(self) -> None:
        self._output += bytes(self._process.readAllStandardOutput()).decode(errors="replace")
        address = _ADDRESS.search(self._output)
        if address:
            self._output = ""
            self._port.set(address[2])
            self.listening.emit(address[1])

    def _read_log(self) -> None:
        self._log = bytes(self._process.readAllStandardError()).decode(errors="replace").strip()
        QgsMessageLog.logMessage(self._log, "radarscan")

    def _on_error(self, error: QProcess.ProcessError) -> None:
        if error == QProcess.ProcessError.FailedToStart:
            self.failed.emit(command.start_failure(self._process))

    def _on_finished(self) -> None:
        if "--port 0" in self._log and self._port.get() != "0":
            # Another program has taken the port since the last time.
            self._port.set("0")
            self.start()
        else:
            self.failed.emit(self._log or tr("The server has stopped. Open the workspace again."))
