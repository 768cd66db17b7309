import pytest

from docplugin.adapters.box import BoxAdapter
from docplugin.port.failures import Unsafe
from docplugin.testing.contract.permissions import PermissionsContract, PermissionsDriver
from tests.adapters.box.store import SERVICE
from tests.adapters.box.test_contract import BoxDriver


class Sharers(BoxDriver, PermissionsDriver):
    def share(self, ref, user):
        self.box.collaborate(self.box.items[ref], user, "viewer", "2099-01-01T00:00:00-08:00")
        self.box.collaborate(self.box.items[ref], "invited@elsewhere.example", "previewer")

    def add_keepers(self, ref):
        self.box.collaborate(self.box.items[ref], self.users[0], "co-owner")
        self.box.collaborate(self.box.items[ref], SERVICE, "editor")

    def level(self, ref, user):
        roles = self.box.roles_of(user, self.box.items[ref])
        return "write" if "editor" in roles else "read" if roles else None


class TestPermissions(PermissionsContract):
    adapter = BoxAdapter

    @pytest.fixture
    def driver(self, box):
        return Sharers(box)

    def test_a_folders_collaborator_is_shown_as_inherited(self, host, box, driver, ref):
        box.collaborate(box.top, driver.users[1], "editor")
        assert [(grant.name, grant.kept) for grant in host.access(ref).grants] == [(driver.users[1], "inherited")]

    def test_a_grant_that_has_ended_meanwhile_is_not_put_back(self, host, box, driver, ref):
        holder = f"user:{box.users[driver.users[1]]['id']}"
        host.set(ref, holder, frozenset({"viewer", "until 2001-01-01T00:00:00Z"}))
        assert driver.level(ref, driver.users[1]) is None

    def test_an_access_only_collaboration_is_put_back_as_one(self, host, box, driver, ref):
        box.collaborate(box.items[ref], driver.users[1], "viewer", is_access_only=True)
        [grant] = host.grants(ref)
        for rights, is_access_only in (("write", False), (grant.rights, True)):
            host.set(ref, grant.holder, rights)
            assert [each["is_access_only"] for each in box.collaborations.values()] == [is_access_only]

    def test_the_files_owner_is_shown_though_they_have_no_collaboration(self, host, box, driver, ref):
        box.owner = driver.users[0]
        assert [(grant.name, grant.kept) for grant in host.access(ref).grants] == [(driver.users[0], "owner")]

    def test_collaborations_that_box_will_not_list_are_a_refusal(self, host, box, ref):
        box.fail("GET /2.0/files/.*/collaborations", 403, "forbidden")
        with pytest.raises(Unsafe, match="403"):
            host.access(ref)
