"""For each preset, one thing's whole life through the pages, with a wrong person at each step."""

import pytest

from tests import companies
from tests.blueprints.pages.visiting import Visitor

FILE = ("notes.txt", b"first")


class Office:
    def __init__(self, site):
        self.site, self.visitors = site, {}

    def __getattr__(self, user):
        if user not in self.visitors:
            self.visitors[user] = Visitor(self.site, user)
        return self.visitors[user]

    def refuses(self, user, action, on, status=403, /, **fields):
        """404 is for those who may not even see it."""
        before = self.site.audit(outcome="done")
        visitor = getattr(self, user)
        signed_in = self.site.audit(outcome="done", action="sign_in")
        assert visitor.post(action, on, **fields).status == status, visitor.text
        assert [each for each in self.site.audit(outcome="done") if each not in (*before, *signed_in)] == []


@pytest.fixture
def office(new_site):
    return lambda preset, **settings: Office(new_site(preset, companies.BY_PRESET[preset](**settings)))


def test_a_nintex_document_from_upload_to_deletion(office):
    at = office("nintex", approval_mode=True, everyone_may_add=False)
    at.refuses("reader", "add", None, type="document", title="Mine", content=FILE)
    details = {"Title": "Overtime", "File": FILE, "Primary group": "Finance", "Payroll": True}
    id = at.owner.open("/").follow("New document").press("Add", details).shown_id
    assert at.site.state(id) == "awaiting_approval"

    at.refuses("reader", "approve", id, 404, version="1")
    at.refuses("owner", "approve", id, version="1")
    at.approver.open("/").follow("Decide").press("Approve")
    assert at.site.state(id) == "published"

    at.refuses("reader", "check_out", id)
    at.owner.do(id, "Check out")
    at.refuses("analyst", "check_in", id, content=FILE)
    at.refuses("approver", "check_in", id, content=FILE)
    at.owner.do(id, "Check in", {"File": ("notes.txt", b"second"), "What changed": "New rates"})
    assert at.reader.client.get(f"/docplugin/download/{id}").data == b"first"

    at.refuses("analyst", "reject", id, version="2")
    at.approver.open(f"/r/{id}").press("Reject", {"Comment": "Too high"})
    at.owner.do(id, "Check in", {"File": ("notes.txt", b"third")})
    at.approver.open(f"/r/{id}").press("Approve")
    assert at.reader.client.get(f"/docplugin/download/{id}").data == b"third"

    at.refuses("reader", "archive", id)
    at.owner.do(id, "Archive")
    at.refuses("analyst", "restore", id)
    at.admin.do(id, "Restore").do(id, "Archive")
    at.refuses("owner", "delete", id, 404)
    at.analyst.do(id, "Delete")
    assert at.site.state(id) == "deleted"


def test_an_aodocs_document_from_draft_to_release_and_revision(office):
    at = office("aodocs")
    at.refuses("reader", "add", None, type="document", title="Mine", content=FILE, **{"links.library": "library:qms"})
    id = (
        at.writer.open("/r/library:qms").follow("New document").press("Add", {"Title": "Manual", "File": FILE}).shown_id
    )

    at.refuses("checker", "grant_role", id, 404, who="checker", role="checker")
    at.writer.do(id, "Give a role", {"Person or group": "Checker", "Role": "Checker"})
    at.refuses("reader", "submit", id, 404)
    at.writer.do(id, "Submit for approval")

    at.refuses("admin", "approve", id, version="1")
    at.checker.open("/tasks").follow("Decide").press("Approve")
    assert at.site.state(id) == "request_for_release"
    at.refuses("checker", "approve", id, version="1")
    at.releaser.open("/").follow("Decide").press("Approve")
    assert "Released" in at.reader.open(f"/r/{id}").text
    assert at.outsider.open(f"/r/{id}").status == 404

    at.refuses("reader", "start_revision", id)
    at.writer.do(id, "Start a revision").do(id, "Check in", {"File": ("notes.txt", b"second")})
    at.refuses("writer", "delete", id)
    at.admin.do(id, "Delete")
    assert at.site.state(id) == "deleted"


def test_a_decision_tracker_item_from_draft_to_completion_and_back(office):
    at = office("decision-tracker")
    at.refuses("outsider", "add", None, type="item", title="Mine", **{"links.program": "program:plants"})
    id = at.author.open("/").follow("New item").press("Add", {"Title": "Buy traps"}).shown_id
    at.refuses("outsider", "comment", id, 404, comment="Hello")
    at.author.follow("New attachment").press("Add", {"Title": "Quote", "File": FILE})
    assert "Cheap" in at.colleague.open(f"/r/{id}").press("Add a comment", {"Your comment": "Cheap"}).text

    at.refuses("colleague", "submit", id)
    at.author.do(id, "Submit for approval")
    at.refuses("manager", "park", id)
    at.approver.do(id, "Park").do(id, "Resume")
    for approver in (at.approver, at.admin):
        at.refuses("manager", "approve", id)
        approver.open(f"/r/{id}").press("Approve")
    assert at.site.state(id) == "management_approval"
    at.refuses("colleague", "approve", id)
    at.manager.open("/").follow("Decide").press("Approve")
    assert at.site.state(id) == "completed"

    at.refuses("approver", "revert", id, step="1")
    at.privileged.do(id, "Revert to an earlier step", {"Go back to": "Draft"})
    at.refuses("author", "delete", id)
    at.author.do(id, "Submit for approval")
    at.refuses("approver", "finish", id, comment="Urgent")
    at.keeper.do(id, "Route to completion", {"Why": "Urgent"})
    assert at.site.state(id) == "completed"


def test_a_usda_folder_from_opening_to_closing_and_deletion(office):
    at = office("usda-ecm")
    places = {"links.owning_group": "group:office", "links.module": "module:mail"}
    at.refuses("writer", "add", None, type="folder", title="Mine", **places)
    id = (
        at.owner.open("/")
        .follow("New folder")
        .press("Add", {"Title": "Bridge", "Owning group": "Front office"})
        .shown_id
    )
    letter = at.owner.follow("New document").press("Add", {"Title": "Letter", "File": FILE}).shown_id

    at.refuses("writer", "launch", id, 404)
    at.owner.do(id, "Start the workflow", {"Task": "Draft", "To": "Writer"})
    at.refuses("writer", "edit_workflow", id)
    at.owner.do(id, "Edit the workflow", {"Task": "Review", "To": "Legal"}, "Save")

    def task():
        return at.site.ask(None, "tasks_on", id)["items"][0]["id"]

    at.refuses("lawyer", "check_out", letter, 404)
    at.writer.do(letter, "Check out")
    at.owner.do(letter, "Check in", {"File": ("notes.txt", b"second")})
    at.refuses("deputy", "complete_task", task(), 404)
    at.deputy.open("/").follow("Open").follow("Complete")
    assert "last task" not in at.deputy.text
    at.deputy.press("Complete")
    [completed] = at.site.audit(action="complete_task", outcome="done")
    assert (completed["actor"], completed["acting_for"]) == ("deputy", "writer")

    at.refuses("lawyer", "designate_task", task(), assignee="lead")
    at.lead.do(task(), "Designate", {"Member": "Lawyer"})
    at.refuses("officer", "complete_task", task())
    assert "This is the last task of Bridge" in at.lawyer.open("/").follow("Open").follow("Complete").text
    assert at.lawyer.press("Complete", {"Close the folder too": True}).status == 200
    assert at.site.state(id) == "closed"

    at.refuses("lawyer", "reopen", id, 404)
    at.owner.do(id, "Reopen")
    at.refuses("owner", "delete", id)
    at.admin.do(id, "Delete")
    assert at.site.state(id) == at.site.state(letter) == "deleted"
