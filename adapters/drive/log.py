"""Drive's change log, and our place in it."""

from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from typing import Any

from docplugin.adapters.drive import shapes
from docplugin.adapters.drive.api import HOST, IN_ALL_DRIVES, PAGE_SIZE, Api
from docplugin.port.adapter import Memory
from docplugin.port.failures import HostError

CURSOR = "cursor"
# How long a change may take to appear in the log.
LAG = timedelta(minutes=10)


class ChangeLog:
    """Each shared drive has a log of its own, and so does each account."""

    def __init__(self, api: Api, memory: Memory) -> None:
        self.api = api
        self.memory = memory

    @property
    def is_started(self) -> bool:
        return self.memory.get(CURSOR) is not None

    @property
    def since(self) -> datetime:
        """What is still unread happened after this."""
        return datetime.fromisoformat(self.memory.get(CURSOR)["since"])

    @property
    def drive(self) -> str | None:
        drive: str | None = self.memory.get(CURSOR)["drive"]
        return drive

    @property
    def place(self) -> dict[str, Any]:
        """The query that names the log and our place in it."""
        return {"pageToken": self.memory.get(CURSOR)["token"], "driveId": self.drive, **IN_ALL_DRIVES}

    def start(self) -> None:
        drive = self.api.watched_folder.drive
        if not self.is_started or self.drive != drive:
            query = {"driveId": drive, "supportsAllDrives": "true"}
            start = self.api.client.fetch(shapes.StartShape(), "GET", "drive/v3/changes/startPageToken", params=query)
            self.memory.set(CURSOR, {"token": start["token"], "drive": drive, "since": datetime.now(UTC).isoformat()})

    def unread(self) -> Iterator[dict[str, Any]]:
        """The cursor is saved after each page, together with the events that were found in it."""
        fields = f"nextPageToken,newStartPageToken,changes(fileId,time,file({shapes.FILE}))"
        read_up_to = max(self.since, datetime.now(UTC) - LAG)
        while True:
            query = {**self.place, "pageSize": PAGE_SIZE, "fields": fields}
            page = self.api.client.fetch(shapes.ChangePage(), "GET", "drive/v3/changes", params=query)
            if not (token := page["next"] or page["new_start"]):
                raise HostError(f"{HOST} did not say where its change log goes on.")
            yield from page["entries"]
            since = self.since if page["next"] else read_up_to
            self.memory.set(CURSOR, {**self.memory.get(CURSOR), "token": token, "since": since.isoformat()})
            self.memory.save()
            if not page["next"]:
                return
