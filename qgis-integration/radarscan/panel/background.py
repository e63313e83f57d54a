"""Work that must not block the window."""
from __future__ import annotations

import traceback
from typing import Any, Callable

from qgis.core import QgsFeedback, QgsTask

from ..errors import PluginError


class Background(QgsTask):
    """`work` runs in a thread of the task manager. Its result or its failure comes back to the main one."""

    def __init__(self, title: str, work: Callable[[QgsFeedback], Any], ended: Callable[[Background], None]) -> None:
        super().__init__(title, QgsTask.Flag.CanCancel)
        self.result: Any = None
        self.failure = ""
        self._work, self._ended = work, ended
        self._feedback = QgsFeedback()
        self._feedback.progressChanged.connect(self.setProgress)

    def run(self) -> bool:
        try:
            self.result = self._work(self._feedback)
        except PluginError as error:
            self.failure = str(error)
        except Exception:
            # Raised here, it would show Python's dialog from the wrong thread.
            self.failure = traceback.format_exc()
        return True

    def cancel(self) -> None:
        self._feedback.cancel()
        super().cancel()

    def finished(self, _succeeded: bool) -> None:
        self._ended(self)
