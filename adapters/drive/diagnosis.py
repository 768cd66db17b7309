"""Checks of a connection, each with how to mend it."""

from collections.abc import Iterator
from datetime import UTC, datetime

from docplugin.adapters.checks import Check, findings
from docplugin.adapters.drive.api import Api
from docplugin.adapters.drive.channels import Channels
from docplugin.adapters.drive.directory import SCOPES, Directory
from docplugin.adapters.drive.log import ChangeLog
from docplugin.port.adapter import Connection, Finding
from docplugin.port.failures import HostError

CAPABILITIES = ("canListChildren", "canAddChildren")
IN_A_SHARED_DRIVE = ("canTrashChildren", "canMoveChildrenWithinDrive")


def diagnose(api: Api, connection: Connection) -> Iterator[Finding]:
    connect = f"`docplugin connect drive {connection.name}"
    return findings(
        [
            Check(
                "credentials",
                lambda: f"Drive answers. Signed in as {api.account}, whose changes count as docplugin's own.",
                "Check that this server reaches Google and that the Drive API is enabled for the key's project, "
                f"or run {connect} --set-file key=FILE`.",
                essential=True,
            ),
            Check(
                "permissions",
                lambda: _permissions(api),
                "Make the account a content manager of the shared drive, or an editor of the folder, "
                f"or run {connect} --set folder_id=…`.",
                essential=True,
            ),
            Check(
                "users and groups",
                lambda: _directory(api, connection),
                f"In the Admin console, delegate these scopes to the service account: {SCOPES}",
            ),
            Check(
                "subscription", lambda: _subscription(api, connection), f"Run `docplugin subscribe {connection.name}`."
            ),
        ]
    )


def _permissions(api: Api) -> str:
    folder = api.watched_folder
    needed = (*CAPABILITIES, *(IN_A_SHARED_DRIVE if folder.drive else ()))
    if missing := [name for name in needed if not folder.capabilities.get(name)]:
        raise HostError(f"In {folder.name}, the account lacks: {', '.join(missing)}.")
    archive = api.settings.get("archive_folder_id")
    if archive and api.file(archive) is None:
        raise HostError(f"The account cannot see the archive folder {archive}.")
    if folder.drive:
        return f"The account can read and change what is in {folder.name}."
    return f"{folder.name} is not in a shared drive, so only a file's owner can trash or restore it."


def _directory(api: Api, connection: Connection) -> str:
    if not connection.settings.get("directory_admin"):
        return "Without directory_admin, no groups are read, and people become known with their first revision."
    Directory(api, connection).probe()
    return "Google Workspace lists both."


def _subscription(api: Api, connection: Connection) -> str:
    log = ChangeLog(api, connection.memory)
    if not log.is_started:
        raise HostError("The connection has not been subscribed.")
    if log.drive != api.watched_folder.drive:
        raise HostError("The folder is now in another drive, which has a change log of its own.")
    if connection.webhook_url is None:
        return "docplugin has no public address, so changes are found by polling alone."
    channels = Channels(api, connection)
    if (channel := channels.current()) is None:
        if not channels.is_secure:
            return "The public address is not HTTPS, so changes are found by polling alone."
        raise HostError("No channel is open for the present address and secret.")
    until = datetime.fromtimestamp(channel["expires"], UTC)
    return f"Drive is set up to call {connection.webhook_url} until {until:%Y-%m-%d %H:%M} UTC."
