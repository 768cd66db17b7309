"""Drive's API: signing in, paging, and looking files up."""

import re
import time
from collections.abc import Collection, Iterator, Mapping
from functools import cached_property
from typing import Any

import requests

from docplugin.adapters.bearer import BearerClient, SignIn, error_body, read
from docplugin.adapters.client import require, retry_after
from docplugin.adapters.drive import shapes
from docplugin.adapters.drive.settings import ID
from docplugin.adapters.drive.shapes import File, Revision
from docplugin.errors import BadInput
from docplugin.port.adapter import Connection
from docplugin.port.failures import HostError, RetryLater, Unsafe

HOST = "Google Drive"
SCOPE = "https://www.googleapis.com/auth/drive"
RATE_LIMITS = (
    "rateLimitExceeded",
    "userRateLimitExceeded",
    "sharingRateLimitExceeded",
    "dailyLimitExceeded",
    "quotaExceeded",
)
PAGE_SIZE = 1000
ONE_FILE = {"supportsAllDrives": "true", "fields": shapes.FILE}
IN_ALL_DRIVES = {"supportsAllDrives": "true", "includeItemsFromAllDrives": "true"}


def reason_for(response: requests.Response) -> str:
    try:
        return str(error_body(response)["error"]["errors"][0]["reason"])[:60]
    except (LookupError, TypeError):
        return str(response.status_code)


class GoogleClient(BearerClient):
    def call(self, method: str, path: str, *, allow: Collection[int] = (), **options: Any) -> requests.Response:
        """Google says 403 both for a refusal and for too many calls."""
        response = super().call(method, path, allow={403, *allow}, **options)
        if response.status_code == 403:
            reason = reason_for(response)
            if reason in RATE_LIMITS:
                raise RetryLater(f"{self.host} asks for fewer calls.", retry_after(response), whole_host=True)
            if 403 not in allow:
                raise HostError(f"{self.host} answered 403 to {method} {path.partition('?')[0]} ({reason}).")
        return response

    def each(
        self, page_shape: shapes.Page, path: str, query: Mapping[str, Any], refusals: Collection[int] = ()
    ) -> Iterator[Any]:
        """A page can be short, or empty, before the last one."""
        query = dict(query)
        while True:
            response = self.call("GET", path, params=query, allow=refusals)
            if not response.ok:
                raise Unsafe(f"{self.host} refused to list {path} ({reason_for(response)}).")
            page = read(self.host, page_shape, response)
            if page.get("is_incomplete"):
                raise HostError(f"{self.host} left files out of a list.")
            yield from page["entries"]
            if not page["next"]:
                return
            query["pageToken"] = page["next"]


def sign_in(connection: Connection, scope: str, subject: str | None) -> SignIn:
    """The grant goes to the connection's `token_url`, never to an address in the key."""
    require(connection.settings, connection.name, "key")
    key, url = connection.settings["key"], connection.settings["token_url"]
    claims = {"iss": key["client_email"], "aud": url, "scope": scope, **({"sub": subject} if subject else {})}
    return SignIn(HOST, url, (key, claims), lambda: _grant(key, claims))


def _grant(key: Mapping[str, Any], claims: Mapping[str, str]) -> dict[str, str]:
    try:
        from google.auth import crypt, jwt
    except ImportError:
        raise BadInput("Google Drive needs an extra. Install it with: pip install 'docplugin[drive]'") from None
    rsa: Any = crypt.RSASigner
    encode: Any = jwt.encode
    try:
        signer = rsa.from_string(key["private_key"], key["private_key_id"])
    except (ValueError, TypeError):
        raise BadInput("The private_key in the service account's key is damaged. Download a new key.") from None
    now = int(time.time())
    assertion = encode(signer, {**claims, "iat": now, "exp": now + 3600}).decode()
    return {"grant_type": "urn:ietf:params:oauth:grant-type:jwt-bearer", "assertion": assertion}


class Api:
    def __init__(self, connection: Connection) -> None:
        self.connection = connection
        self.settings = connection.settings

    @cached_property
    def client(self) -> GoogleClient:
        return GoogleClient(self.settings["api_url"], sign_in(self.connection, SCOPE, self.settings.get("subject")))

    @cached_property
    def account(self) -> str:
        about = self.client.fetch(shapes.AboutShape(), "GET", "drive/v3/about", params={"fields": f"user{shapes.USER}"})
        return str(about["user"].email).lower()

    def change(self, what: str, method: str, path: str, **options: Any) -> requests.Response:
        """Write, raising `Unsafe` where a retry would be of no use."""
        response = self.client.call(method, path, allow={400, 403, 404}, allow_redirects=False, **options)
        if not response.ok:
            raise Unsafe(f"{HOST} refused to {what} ({reason_for(response)}).")
        return response

    def update(self, what: str, file: File, body: Mapping[str, Any], **query: str) -> File:
        response = self.change(what, "PATCH", f"drive/v3/files/{file.id}", json=body, params={**ONE_FILE, **query})
        changed: File = read(HOST, shapes.FileShape(), response)
        return changed

    def file(self, ref: str, fields: str = shapes.FILE) -> File | None:
        """A file or folder, in the trash or not. None if it is purged, or hidden from us."""
        if not re.match(ID, ref):
            return None
        path, query = f"drive/v3/files/{ref}", {**ONE_FILE, "fields": fields}
        found: File | None = self.client.fetch(shapes.FileShape(), "GET", path, params=query, allow={404})
        return found

    @cached_property
    def watched_folder(self) -> File:
        require(self.settings, self.connection.name, "folder_id")
        folder = self.file(self.settings["folder_id"], f"{shapes.FILE},capabilities")
        if folder is None or folder.mime_type != shapes.FOLDER:
            raise HostError(f"{HOST} has no folder {self.settings['folder_id']} that {self.account} can see.")
        return folder

    def children(self, folder: File) -> Iterator[File]:
        """Those in the trash too."""
        where = {"corpora": "drive", "driveId": folder.drive} if folder.drive else {}
        query = {"q": f"'{folder.id}' in parents", "pageSize": PAGE_SIZE, **IN_ALL_DRIVES, **where}
        query["fields"] = f"nextPageToken,incompleteSearch,files({shapes.FILE})"
        return self.client.each(shapes.FilePage(), "drive/v3/files", query)

    def all_under(self, folder: File) -> Iterator[File]:
        waiting = [folder]
        while waiting:
            for child in self.children(waiting.pop()):
                yield child
                if child.mime_type == shapes.FOLDER:
                    waiting.append(child)

    def revisions(self, file: File) -> list[Revision]:
        """Oldest first, as Drive lists them: their dates are the uploaders' to choose.

        Empty for a kind of file that has none, and where we may not see them.
        """
        if file.is_googles and file.mime_type not in shapes.EDITORS:
            return []
        path = f"drive/v3/files/{file.id}/revisions"
        query = {"pageSize": PAGE_SIZE, "fields": f"nextPageToken,revisions({shapes.REVISION})"}
        page = self.client.fetch(shapes.RevisionPage(), "GET", path, params=query, allow={403, 404})
        found = list(page["entries"]) if page else []
        if page and page["next"]:
            found += self.client.each(shapes.RevisionPage(), path, {**query, "pageToken": page["next"]})
        return found

    def head(self, file: File) -> str:
        """The name of the file's newest version."""
        if file.head:
            return file.head
        revisions = self.revisions(file)
        return revisions[-1].id if revisions else "1"
