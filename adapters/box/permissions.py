"""Box's groups, and the collaborations on its files."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any, ClassVar

from marshmallow import fields

from docplugin.adapters.bearer import Answer
from docplugin.adapters.box.api import Api
from docplugin.adapters.box.shapes import GroupShape, MembershipShape, Reference, UserShape
from docplugin.adapters.expiry import has_ended, split_rights, with_end
from docplugin.port.permissions import Access, Grant, Level, Permissions

ROOT = "0"
OWNERS = ("owner", "co-owner")
FIELDS = "item,accessible_by,invite_email,role,status,expires_at,is_access_only"
ACCESS_ONLY = "access only"


class CollaboratorShape(Answer):
    type = fields.String(required=True)
    id = fields.String(load_default=None)
    name = fields.String(load_default=None)
    login = fields.String(load_default=None)


class CollaborationShape(Reference):
    item = fields.Nested(Reference, load_default=None)
    accessible_by = fields.Nested(CollaboratorShape, load_default=None)
    invite_email = fields.String(load_default=None)
    role = fields.String(required=True)
    status = fields.String(load_default=None)
    expires_at = fields.String(load_default=None)
    is_access_only = fields.Boolean(load_default=None)


class SeatShape(MembershipShape, Reference):
    pass


class BoxPermissions(Permissions):
    levels: ClassVar[Mapping[Level, frozenset[str]]] = {"read": frozenset({"viewer"}), "write": frozenset({"editor"})}

    def __init__(self, api: Api) -> None:
        self.api = api
        self._collaborations: dict[tuple[str, str], dict[str, Any]] = {}
        """Those that were read, by file and holder."""
        self._folders: dict[str, list[dict[str, Any]]] = {}
        self._seats: dict[str, dict[str, str]] = {}
        """The memberships that were read, by group and login."""

    @cached_property
    def _users(self) -> dict[str, str]:
        users = self.api.by_marker(UserShape, "users", usemarker="true", fields="name,login,status")
        return {user.login.lower(): user.id for user in users if user.login and user.id != self.api.account.id}

    @cached_property
    def _groups(self) -> dict[str, str]:
        return {group["name"]: group["id"] for group in self.api.by_offset(GroupShape, "groups")}

    def logins(self) -> Mapping[str, str]:
        return self._users

    def find_group(self, name: str) -> str | None:
        return f"group:{self._groups[name]}" if name in self._groups else None

    def make_group(self, name: str) -> str:
        # The provenance keeps Box's administrators from editing the group in their console.
        body = {"name": name, "provenance": "docplugin", "invitability_level": "all_managed_users"}
        self._groups[name] = self.api.change("make a group", GroupShape(), "POST", "groups", json=body)["id"]
        return f"group:{self._groups[name]}"

    def drop_group(self, name: str) -> None:
        if name in self._groups:
            self.api.change("remove a group", None, "DELETE", f"groups/{self._groups.pop(name)}")

    def members(self, name: str) -> set[str]:
        rows = self.api.by_offset(SeatShape, f"groups/{self._groups[name]}/memberships")
        others = (row for row in rows if row["user"].id != self.api.account.id)
        self._seats[name] = {(row["user"].login or row["user"].id).lower(): row["id"] for row in others}
        return set(self._seats[name])

    def add_member(self, name: str, login: str) -> None:
        body = {"user": {"id": self._users[login]}, "group": {"id": self._groups[name]}}
        self.api.change(f"add {login} to a group", None, "POST", "group_memberships", json=body)

    def remove_member(self, name: str, login: str) -> None:
        if login in self._seats.get(name, ()) or login in self.members(name):
            seat = self._seats[name].pop(login)
            self.api.change(f"remove {login} from a group", None, "DELETE", f"group_memberships/{seat}")

    def _on(self, path: str) -> Iterator[dict[str, Any]]:
        found = self.api.by_marker(CollaborationShape, f"{path}/collaborations", refusals={403, 404}, fields=FIELDS)
        return (each for each in found if each["status"] != "rejected")

    def _on_folder(self, id: str) -> list[dict[str, Any]]:
        if id not in self._folders:
            self._folders[id] = list(self._on(f"folders/{id}"))
        return self._folders[id]

    def _grant(self, found: Mapping[str, Any], *, is_inherited: bool) -> Grant:
        who = found["accessible_by"] or {}
        holder = f"{who['type']}:{who['id']}" if who.get("id") else f"login:{found['invite_email']}"
        name = who.get("login") or who.get("name") or found["invite_email"] or holder
        rights = with_end(found["role"], found["expires_at"]) | ({ACCESS_ONLY} if found["is_access_only"] else set())
        if holder == f"user:{self.api.account.id}":
            return Grant(holder, name, rights, "service account")
        return Grant(
            holder, name, rights, "owner" if found["role"] in OWNERS else "inherited" if is_inherited else None
        )

    def access(self, ref: str) -> Access | None:
        file = self.api.file(ref)
        if file is None or file.trashed:
            return None
        # A file's own list can leave out those who come in through a folder.
        above = {found["id"]: found for folder in file.path if folder != ROOT for found in self._on_folder(folder)}
        grants = [self._grant(found, is_inherited=True) for found in above.values()]
        for found in self._on(f"files/{ref}"):
            # An invitation that is still open names no item.
            is_inherited = found["id"] in above or (found["item"] is not None and found["item"]["id"] != ref)
            grants.append(self._grant(found, is_inherited=is_inherited))
            if not is_inherited:
                self._collaborations[ref, grants[-1].holder] = found
        # The owner has no collaboration.
        if (owner := file.owned_by) and owner.id != self.api.account.id:
            grants.append(Grant(f"user:{owner.id}", owner.login or owner.id, frozenset({"owner"}), "owner"))
        return Access(list(dict.fromkeys(grants)))

    def set_rights(self, ref: str, holder: str, rights: frozenset[str]) -> None:
        role, end = split_rights(rights - {ACCESS_ONLY})
        terms = ({"expires_at": end} if end else {}) | ({"is_access_only": True} if ACCESS_ONLY in rights else {})
        if before := self._collaborations.pop((ref, holder), None):
            path = f"collaborations/{before['id']}"
            if role and not (terms or before["expires_at"] or before["is_access_only"]):
                self.api.change("change a collaboration", None, "PUT", path, json={"role": role})
                self._collaborations[ref, holder] = before
                return
            self.api.change("remove a collaboration", None, "DELETE", path)
        if role and not has_ended(end):
            kind, _, id = holder.partition(":")
            who = {"type": "user", "login": id} if kind == "login" else {"type": kind, "id": id}
            body = {"item": {"type": "file", "id": ref}, "accessible_by": who, "role": role, **terms}
            options = {"json": body, "params": {"notify": "false"}}
            made = self.api.change("share the file", CollaborationShape(), "POST", "collaborations", **options)
            self._collaborations[ref, holder] = made
