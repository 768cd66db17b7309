import pytest

from docplugin.adapters.drive import DriveAdapter
from docplugin.errors import BadInput
from docplugin.port.failures import Unsafe
from docplugin.testing.contract.permissions import PermissionsContract, PermissionsDriver
from tests.adapters.drive.fake import ADMIN
from tests.adapters.drive.store import SERVICE
from tests.adapters.drive.test_contract import DriveDriver


class Sharers(DriveDriver, PermissionsDriver):
    def __init__(self, drive):
        super().__init__(drive)
        self.settings = {**drive.settings, "directory_admin": ADMIN}
        drive.users.update(dict.fromkeys(self.users, False))

    def share(self, ref, user):
        file = self.drive.files[ref]
        self.drive.permit(
            file, type="user", emailAddress=user, role="reader", expirationTime="2099-01-01T00:00:00.000Z"
        )
        self.drive.permit(file, type="domain", domain="example.org", role="reader", allowFileDiscovery=True)
        self.drive.permit(file, type="anyone", role="commenter", allowFileDiscovery=False)

    def add_keepers(self, ref):
        self.drive.permit(self.drive.files[ref], type="user", emailAddress=self.users[0], role="owner")
        self.drive.permit(self.drive.files[ref], type="user", emailAddress=SERVICE, role="writer")

    def level(self, ref, user):
        roles = self.drive.roles_of(user, self.drive.files[ref])
        return "write" if "writer" in roles else "read" if roles else None


class TestPermissions(PermissionsContract):
    adapter = DriveAdapter

    @pytest.fixture
    def driver(self, drive):
        return Sharers(drive)

    def test_only_the_files_own_part_of_a_permission_is_taken(self, host, drive, driver, ref):
        user = driver.users[1]
        drive.permit(drive.top, type="user", emailAddress=user, role="reader")
        drive.permit(drive.files[ref], type="user", emailAddress=user, role="writer")
        [own] = host.grants(ref)
        host.set(ref, own.holder, frozenset())
        assert [(grant.rights, grant.kept) for grant in host.access(ref).grants] == [({"reader"}, "inherited")]

    def test_nobody_is_mailed(self, host, drive, ref, name):
        host.set(ref, host.make_group(name), "read")
        [call] = drive.called("POST .*/permissions")
        assert call.request.args["sendNotificationEmail"] == "false"

    def test_groups_need_an_administrator(self, host, bench):
        del bench.settings["directory_admin"]
        with pytest.raises(BadInput, match="--set directory_admin="):
            host.logins()

    def test_the_most_that_someone_inherits_is_shown(self, host, drive, driver, ref):
        for folder, role in ((drive.top, "writer"), (drive.shared_drive, "reader")):
            drive.permit(folder, type="user", emailAddress=driver.users[1], role=role)
        assert [grant.rights for grant in host.access(ref).grants] == [{"writer"}]

    def test_permissions_that_drive_will_not_list_are_a_refusal(self, host, drive, ref):
        drive.fail("GET .*/permissions", 403, "insufficientFilePermissions")
        with pytest.raises(Unsafe, match="insufficientFilePermissions"):
            host.access(ref)

    def test_a_member_whom_google_will_not_take_is_a_refusal(self, host, drive, driver, name):
        host.make_group(name)
        drive.fail("POST .*/members", 412, "conditionNotMet")
        with pytest.raises(Unsafe, match="conditionNotMet"):
            host.add_member(name, driver.users[0])
