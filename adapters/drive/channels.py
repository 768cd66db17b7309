"""The channels through which Drive tells us that its log has grown."""

import hashlib
import time
import uuid
from typing import Any

from docplugin.adapters.bearer import read
from docplugin.adapters.client import is_one_of
from docplugin.adapters.drive.api import HOST, Api
from docplugin.adapters.drive.log import ChangeLog
from docplugin.adapters.drive.shapes import ChannelShape
from docplugin.errors import BadInput
from docplugin.port.adapter import Connection, Request
from docplugin.port.failures import Forged, Unsafe

CHANNEL = "channel:"
HOUR = 3600
# Just under Drive's longest. Unless asked, it gives one hour.
LIFETIME = 7 * 24 * HOUR - HOUR
LEAST_MARGIN = 2 * HOUR


def is_news(connection: Connection, request: Request) -> bool:
    """Whether a notification calls for a look at the log. All of it is in the headers."""
    if not is_one_of(request.headers.get("x-goog-channel-token"), connection.secrets):
        raise Forged("The header X-Goog-Channel-Token is missing or wrong.")
    channel, state = (request.headers.get(f"x-goog-{name}") for name in ("channel-id", "resource-state"))
    if not channel or not state:
        raise BadInput("A notification has the headers X-Goog-Channel-ID and X-Goog-Resource-State.")
    # A stopped channel can go on sending.
    return state != "sync" and channel.isprintable() and connection.memory.get(CHANNEL + channel) is not None


class Channels:
    def __init__(self, api: Api, connection: Connection) -> None:
        self.api = api
        self.connection = connection
        self.memory = connection.memory
        self.log = ChangeLog(api, connection.memory)

    @property
    def _terms(self) -> str:
        """A channel cannot be changed: a new address, secret or drive takes a new one."""
        terms = (self.connection.webhook_url, self.connection.secrets[0], self.log.drive)
        return hashlib.sha256(repr(terms).encode()).hexdigest()

    @property
    def is_secure(self) -> bool:
        return (self.connection.webhook_url or "").startswith("https://")

    def current(self) -> dict[str, Any] | None:
        channels = (channel for _, channel in self.memory.items(CHANNEL))
        fitting = [each for each in channels if each["terms"] == self._terms and each["expires"] > time.time()]
        return max(fitting, key=lambda channel: channel["opened"], default=None)

    def keep_open(self) -> None:
        """The new channel is opened before the old ones are stopped, so there is no gap."""
        channel = self.current()
        if self.connection.webhook_url and (channel is None or _is_ending(channel)):
            try:
                channel = self._open()
            except Unsafe:
                # Drive calls only HTTPS. Its refusal of another address leaves polling.
                if self.is_secure:
                    raise
        for key, old in list(self.memory.items(CHANNEL)):
            if old != channel:
                if old["expires"] > time.time():
                    body = {"id": old["id"], "resourceId": old["resource"]}
                    # Another account's channel, after a change of key, cannot be stopped and runs out by itself.
                    self.api.client.call("POST", "drive/v3/channels/stop", json=body, allow={403, 404})
                self.memory.delete(key)

    def _open(self) -> dict[str, Any]:
        id, now, address = str(uuid.uuid4()), time.time(), self.connection.webhook_url
        channel = {"id": id, "terms": self._terms, "opened": now, "expires": 0}
        # The first notification can come before the answer.
        self.memory.set(CHANNEL + id, channel)
        self.memory.save()
        body = {"id": id, "type": "web_hook", "address": address, "token": self.connection.secrets[0]}
        body["expiration"] = str(int((now + LIFETIME) * 1000))
        what, path = f"open a channel to {address}", "drive/v3/changes/watch"
        opened = read(HOST, ChannelShape(), self.api.change(what, "POST", path, json=body, params=self.log.place))
        expires = opened["expiration"] / 1000 if opened["expiration"] else now + HOUR
        channel |= {"resource": opened["resource"], "expires": expires}
        self.memory.set(CHANNEL + id, channel)
        self.memory.save()
        return channel


def _is_ending(channel: dict[str, Any]) -> bool:
    margin = max((channel["expires"] - channel["opened"]) / 2, LEAST_MARGIN)
    return bool(channel["expires"] - time.time() < margin)
