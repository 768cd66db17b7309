"""Checks of a connection, each with how to mend it."""

from collections.abc import Iterator

from docplugin.adapters.box.api import Api
from docplugin.adapters.box.library import Library
from docplugin.adapters.box.stream import POSITION, Stream
from docplugin.adapters.box.webhook import Webhook
from docplugin.adapters.checks import Check, findings
from docplugin.port.adapter import Connection, Finding
from docplugin.port.failures import HostError

PERMISSIONS = ("can_download", "can_upload", "can_rename", "can_delete")


def diagnose(api: Api, connection: Connection) -> Iterator[Finding]:
    connect = f"`docplugin connect box {connection.name} --set"
    return findings(
        [
            Check(
                "signature keys",
                lambda: _keys(connection),
                f"Generate them in the app's Webhooks tab, and run {connect} primary_key=… --set secondary_key=…`.",
            ),
            Check(
                "credentials",
                lambda: f"Box answers. Signed in as {api.account.login}, whose changes are not judged.",
                "Check that this server reaches Box and that an administrator has authorised the app, "
                f"or run {connect} client_id=… --set client_secret=… --set enterprise_id=…`.",
                essential=True,
            ),
            Check(
                "permissions",
                lambda: _permissions(api),
                f"Invite the service account to the folder as a co-owner, or run {connect} folder_id=…`.",
                essential=True,
            ),
            Check(
                "users and groups",
                lambda: _directory(Library(api, connection)),
                "Give the app the scopes Manage users and Manage groups, and have it authorised again.",
            ),
            Check(
                "subscription",
                lambda: _subscription(api, connection),
                f"Give the app the scope Manage webhooks, and run `docplugin subscribe {connection.name}`.",
            ),
        ]
    )


def _keys(connection: Connection) -> str:
    if keys := [key for key in ("primary_key", "secondary_key") if connection.settings.get(key)]:
        return f"Deliveries are verified with {' and '.join(keys)}."
    if connection.webhook_url:
        raise HostError("There is no key, so every delivery is refused.")
    return "None is set, and polling needs none."


def _permissions(api: Api) -> str:
    folder = api.watched_folder()
    if missing := [name for name in PERMISSIONS if not (folder.permissions or {}).get(name)]:
        raise HostError(f"In {folder.name}, the service account lacks: {', '.join(missing)}.")
    archive = api.settings.get("archive_folder_id")
    if archive and api.folder(archive) is None:
        raise HostError(f"The service account cannot see the archive folder {archive}.")
    return f"The service account can read and change what is in {folder.name}."


def _directory(library: Library) -> str:
    if hidden := [what for what in ("users", "groups") if not library.may_list(what)]:
        raise HostError(f"Box does not list its {' or '.join(hidden)} for the app, so they are not imported.")
    return "Box lists both."


def _subscription(api: Api, connection: Connection) -> str:
    if connection.memory.get(POSITION) is None:
        raise HostError("The connection has not been subscribed.")
    Stream(api, connection).chunk("now")
    webhook = Webhook(api, connection)
    if not webhook.is_wanted:
        return "Without a public address and a signature key, changes are found by polling alone."
    if (id := webhook.find()) is None:
        if not webhook.is_secure:
            return "The public address is not HTTPS, so changes are found by polling alone."
        raise HostError("Box has no webhook on the folder.")
    if not webhook.is_right(id):
        raise HostError("Box's webhook on the folder has another address, or lacks triggers.")
    return f"Box is set up to call {connection.webhook_url}."
