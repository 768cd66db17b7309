"""Box's API: signing in, paging, and looking files up."""

import re
from collections.abc import Collection, Iterator
from functools import cached_property
from typing import Any

from docplugin.adapters.bearer import Answer, BearerClient, SignIn, error_body, read
from docplugin.adapters.box.shapes import (
    InstanceShape,
    Item,
    ItemShape,
    User,
    UserShape,
    Version,
    VersionShape,
    page_of,
)
from docplugin.adapters.client import require, retry_after
from docplugin.errors import NotFound
from docplugin.port.adapter import Connection
from docplugin.port.failures import HostError, RetryLater, Unsafe

PAGE_SIZE = 1000
FIELDS = (
    "name,etag,sequence_id,sha1,file_version,parent,path_collection,item_status,"
    "created_by,modified_by,modified_at,owned_by"
)
REFUSALS = {400, 403, 404, 405, 409, 412, 413}
PASSING = ("operation_blocked_temporary", "name_temporarily_reserved")


class Refusal(Unsafe):
    """Box will not make a change, and would not if asked again."""

    def __init__(self, what: str, status: int, code: str) -> None:
        super().__init__(f"Box refused to {what} ({code or status}).")
        self.answered = status
        self.code = code


def is_id(text: str) -> bool:
    return re.fullmatch(r"[0-9]+", text) is not None


class Api:
    """Nothing is sent, and no credential is needed, until the first call."""

    def __init__(self, connection: Connection) -> None:
        self.name = connection.name
        self.settings = connection.settings

    @cached_property
    def sign_in(self) -> SignIn:
        require(self.settings, self.name, "client_id", "client_secret", "enterprise_id")
        grant = {
            "grant_type": "client_credentials",
            "client_id": self.settings["client_id"],
            "client_secret": self.settings["client_secret"],
            "box_subject_type": "enterprise",
            "box_subject_id": self.settings["enterprise_id"],
        }
        return SignIn("Box", self.settings["token_url"], grant, lambda: grant)

    @cached_property
    def client(self) -> BearerClient:
        return BearerClient(self.settings["api_url"], self.sign_in)

    @cached_property
    def uploads(self) -> BearerClient:
        return BearerClient(self.settings["upload_url"], self.sign_in)

    @cached_property
    def account(self) -> User:
        account: User = self.client.fetch(UserShape(), "GET", "users/me")
        return account

    @property
    def fields(self) -> dict[str, str]:
        return {"fields": f"{FIELDS},lock,metadata.{self.settings['template'].replace('/', '.')}"}

    def change(self, what: str, shape: Answer | None, method: str, path: str, **options: Any) -> Any:
        """Write, raising `Refusal` where a retry would be of no use."""
        client = self.uploads if "files" in options else self.client
        response = client.call(method, path, allow=REFUSALS, allow_redirects=False, **options)
        if response.ok:
            return read("Box", shape, response) if shape else None
        code = str(error_body(response).get("code") or "")[:60]
        if code in PASSING:
            raise RetryLater(f"Box is busy, and cannot {what} yet.", retry_after(response))
        raise Refusal(what, response.status_code, code)

    def by_marker(
        self, shape: type[Answer], path: str, *, refusals: Collection[int] = (), **query: Any
    ) -> Iterator[Any]:
        query.setdefault("limit", PAGE_SIZE)
        while True:
            response = self.client.call("GET", path, params=query, allow=refusals)
            if not response.ok:
                raise Refusal(f"list {path}", response.status_code, "")
            page = read("Box", page_of(shape), response)
            yield from page["entries"]
            if not page["next_marker"]:
                return
            query["marker"] = page["next_marker"]

    def by_offset(self, shape: type[Answer], path: str) -> Iterator[Any]:
        offset = 0
        while True:
            query = {"limit": PAGE_SIZE, "offset": offset}
            page = self.client.fetch(page_of(shape), "GET", path, params=query)
            if not page["entries"]:
                return
            yield from page["entries"]
            offset += len(page["entries"])
            if offset >= (page["total_count"] or 0):
                return

    def file(self, ref: str) -> Item | None:
        """A file, in the trash or not. None if it is purged, or hidden from us."""
        # A file in the trash has no lock or metadata to ask for.
        for path, query in ((f"files/{ref}", self.fields), (f"files/{ref}/trash", None)) if is_id(ref) else ():
            found: Item | None = self.client.fetch(ItemShape(), "GET", path, params=query, allow={403, 404})
            if found:
                return found
        return None

    def folder(self, id: str) -> Item | None:
        query = {"fields": "name,permissions"}
        found: Item | None = self.client.fetch(ItemShape(), "GET", f"folders/{id}", params=query, allow={403, 404})
        return found

    def watched_folder(self) -> Item:
        require(self.settings, self.name, "folder_id")
        if folder := self.folder(self.settings["folder_id"]):
            return folder
        raise HostError(f"Box has no folder {self.settings['folder_id']} that {self.account.login} can see.")

    def children(self, folder: str) -> Iterator[Item]:
        return self.by_marker(ItemShape, f"folders/{folder}/items", usemarker="true", fields=self.fields["fields"])

    def files_under(self, folder: str) -> Iterator[Item]:
        waiting = [folder]
        while waiting:
            for item in self.children(waiting.pop()):
                if item.type == "folder":
                    waiting.append(item.id)
                elif item.type == "file":
                    yield item

    def subfolder(self, parent: str, name: str) -> str:
        """The id of the folder of this name, which is made if there is none."""
        for item in self.children(parent):
            if item.type == "folder" and (item.name or "").casefold() == name.casefold():
                return item.id
        body = {"name": name, "parent": {"id": parent}}
        return str(self.change(f"make the folder {name}", ItemShape(), "POST", "folders", json=body).id)

    def versions(self, file: Item) -> list[Version]:
        """Oldest first, up to the file's own. Empty where Box shows none: in the trash, and on free plans."""
        path = f"files/{file.id}/versions"
        own = file.version and self.client.fetch(VersionShape(), "GET", f"{path}/{file.version}", allow={403, 404})
        if not own:
            return []
        past: list[Version] = list(self.by_offset(VersionShape, path))[::-1]
        past.sort(key=lambda version: version.created_at.timestamp() if version.created_at else 0)
        ids = [version.id for version in past]
        return [*(past[: ids.index(own.id)] if own.id in ids else past), own]

    def instance(self, ref: str, template: str) -> dict[str, Any]:
        """A file's metadata by one template; empty if it has none."""
        return self.client.fetch(InstanceShape(), "GET", f"files/{ref}/metadata/{template}", allow={404}) or {}

    def download(self, ref: str, version: str) -> bytes:
        if is_id(ref) and is_id(version):
            # Box redirects to a storage server, to which requests passes no credential.
            response = self.client.call("GET", f"files/{ref}/content", params={"version": version}, allow={404})
            if response.status_code == 202:
                raise RetryLater("Box is still preparing the file.", retry_after(response))
            if response.ok:
                return response.content
        raise NotFound(f"Box has no version {version} of the file {ref}, or has the file in its trash.")
