from tests import companies
from tests.blueprints.pages.visiting import Visitor


def test_a_timed_job_is_run_now(site, be):
    admin = be("admin").open("/system")
    assert "Done" not in admin.text
    admin.press("Run now")
    site.run_jobs()
    assert "Done" in admin.open("/system/jobs").text


def test_what_is_not_set_up_says_so(be):
    admin = be("admin")
    assert "Mail is not set up" in admin.open("/system/mail").text
    assert "Outgoing webhooks are off" in admin.open("/system/webhooks").text


def test_a_webhooks_path_is_not_shown_and_a_change_keeps_its_events(new_site):
    site = new_site("nintex", companies.nintex(), OUTGOING_WEBHOOKS=True)
    [event, *_] = site.ask(None, "webhook_list")["event_types"]
    site.do("admin", "add_webhook", name="chat", url="https://chat.example.org/secret-path", events=[event])
    admin = Visitor(site, "admin").open("/system/webhooks")
    assert "secret-path" not in admin.response.text
    admin.follow("Change")
    [label] = [each.text for each in admin.main.select("label[for=f-active]")]
    assert f"Paused Sent to https://chat.example.org Events {event}" in (admin.press("Save", {label: "No"}).text)


def test_a_webhooks_events_are_ticked(new_site):
    site = new_site("nintex", companies.nintex(), OUTGOING_WEBHOOKS=True)
    typed = {"Name": "chat", "Address": "https://chat.example.org/in", "Document: Approved": True}
    Visitor(site, "admin").open("/system/webhooks").follow("Add a webhook").press("Add an outgoing webhook", typed)
    assert site.ask("admin", "webhook_list")["items"][0]["events"] == ["docplugin.document.approved"]
