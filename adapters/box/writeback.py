"""Our commands, carried out in Box. Each looks first, so that giving it twice changes nothing."""

from collections.abc import Mapping
from typing import Any

from docplugin.adapters.attempts import Attempt
from docplugin.adapters.box.api import Api, Refusal, is_id
from docplugin.adapters.box.ledger import Entry, Ledger
from docplugin.adapters.box.library import Library
from docplugin.adapters.box.settings import FREE_FORM
from docplugin.adapters.box.shapes import Item, ItemShape
from docplugin.adapters.box.uploads import Uploads, box_name
from docplugin.adapters.mapping import STATUS, FieldMap, status_text
from docplugin.port import commands as port
from docplugin.port.adapter import Connection
from docplugin.port.failures import RetryLater, Unsafe

COMMANDS = frozenset(
    {
        port.Archive,
        port.Move,
        port.ReleaseLock,
        port.Restore,
        port.RestoreVersion,
        port.SetFields,
        port.SetStatus,
        port.Trash,
        port.Upload,
    }
)


class WriteBack:
    def __init__(self, api: Api, connection: Connection) -> None:
        self.api = api
        self.connection = connection
        self.template = connection.settings["template"]
        self.fields = FieldMap(connection.settings)
        self.ledger = Ledger(connection)

    def apply(self, command: port.Command) -> port.Receipt | None:
        attempt = Attempt(self.connection.memory, command.key)
        if attempt.receipt:
            return attempt.receipt
        uploads = Uploads(self.api, self.connection, attempt)
        if isinstance(command, port.Upload) and not command.ref:
            return uploads.create(command)
        file = self.api.file(command.ref)
        if file is None:
            raise Unsafe(f"Box has no file {command.ref}: it was purged, or is hidden from us.")
        if file.trashed and not isinstance(command, port.Trash | port.Restore):
            raise Unsafe(f"{file.name} is in Box's trash, where it cannot be changed.")
        if isinstance(command, port.Upload):
            return uploads.add_version(file, command)
        if isinstance(command, port.RestoreVersion):
            return uploads.restore(file, command)
        known = self.ledger.get(file.id)
        entry = known or self.ledger.new_entry(file)
        self._change(file, entry, command)
        if known:
            self.ledger.put(entry)
        return None

    def _change(self, file: Item, entry: Entry, command: port.Command) -> None:
        match command:
            case port.SetStatus():
                self._describe(file, entry, FREE_FORM, {STATUS: status_text(command, file.version)})
            case port.SetFields():
                self._set_fields(file, entry, command)
            case port.ReleaseLock():
                # Box keeps no draft with a lock: what its holder saved is a version already.
                if file.lock:
                    self._update(file, "unlock", lock=None)
                entry.holder = entry.locked_at_version = None
            case port.Move():
                self._move(file, entry, command.location)
            case port.Archive():
                self._archive(file, entry)
            case port.Trash():
                self._trash(file)
                entry.trashed = True
            case port.Restore():
                self._restore(file, entry, command.archived)
            case _:
                raise Unsafe("Box cannot do this.")

    def _update(self, file: Item, verb: str, **body: Any) -> Item:
        path, query = f"files/{file.id}", self.api.fields
        changed: Item = self.api.change(f"{verb} {file.name}", ItemShape(), "PUT", path, json=body, params=query)
        return changed

    def _set_fields(self, file: Item, entry: Entry, command: port.SetFields) -> None:
        command = self.fields.narrowed(command, file.name, file.metadata)
        if command.title is not None:
            entry.name = box_name(command.title, entry.extension)
            if entry.name != file.name:
                self._update(file, "rename", name=entry.name)
        if values := self.fields.texts(command):
            self._describe(file, entry, self.template, values)
            entry.values = self.fields.pick({**entry.values, **values})

    def _describe(self, file: Item, entry: Entry, template: str, values: Mapping[str, str | None]) -> None:
        instance = self.api.instance(file.id, template)
        changed = {name: value for name, value in values.items() if instance.get(name) != value}
        if not changed:
            return
        what, path = f"write the metadata of {file.name}", f"files/{file.id}/metadata/{template}"
        try:
            if instance:
                patch = [_operation(name, value) for name, value in changed.items()]
                headers = {"Content-Type": "application/json-patch+json"}
                self.api.change(what, None, "PUT", path, json=patch, headers=headers)
            else:
                self.api.change(what, None, "POST", path, json=changed)
        except Refusal as refusal:
            if refusal.answered == 409:
                raise RetryLater(f"The metadata of {file.name} changed in Box just now.", 1) from None
            raise
        if template == self.template:
            # Only our own change is counted, so that someone else's, still unread, keeps its place in the count.
            entry.values_version += 1

    def _move(self, file: Item, entry: Entry, folder: str) -> None:
        if not is_id(folder):
            raise Unsafe(f"Box has no folder {folder!r}.")
        self.ledger.place(entry, file if file.parent == folder else self._update(file, "move", parent={"id": folder}))

    def _archive(self, file: Item, entry: Entry) -> None:
        archive = Library(self.api, self.connection).archive_folder()
        if archive in file.path:
            self.ledger.place(entry, file)
            return
        try:
            self._move(file, entry, archive)
        except Refusal as refusal:
            if refusal.code != "item_name_in_use":
                raise
            self._move(file, entry, self.api.subfolder(archive, file.id))

    def _trash(self, file: Item) -> None:
        if not file.trashed:
            self.api.change(f"put {file.name} in the trash", None, "DELETE", f"files/{file.id}")

    def _restore(self, file: Item, entry: Entry, archived: bool) -> None:
        if file.trashed:
            # Box uses this parent only if the file's own folder is gone.
            body = {"parent": {"id": self.api.watched_folder().id}}
            what, path = f"take {file.name} out of the trash", f"files/{file.id}"
            file = self.api.change(what, ItemShape(), "POST", path, json=body)
        entry.trashed = False
        if archived:
            self._archive(file, entry)
        elif self.ledger.is_archive(file.path):
            home = self.api.folder(entry.home) if entry.home else None
            self._move(file, entry, (home or self.api.watched_folder()).id)
        else:
            self.ledger.place(entry, file)


def _operation(name: str, value: str | None) -> dict[str, str]:
    path = "/" + name.replace("~", "~0").replace("/", "~1")
    return {"op": "remove", "path": path} if value is None else {"op": "add", "path": path, "value": value}
