from tests.blueprints.pages.admin.choosing import shown_once


def test_a_token_is_listed_without_its_secret_and_revoked(site, be):
    reader = be("reader").open("/tokens").follow("Make a token").press("Make an API token", {"What it is for": "Sync"})
    token = shown_once(reader, "Token")
    assert token not in reader.follow("Continue").response.text
    assert "Sync" not in be("owner").open("/tokens").text
    assert be("owner").open("/tokens", everyone=1).status == 403
    assert "Sync Reader" in be("admin").open("/tokens").follow("Show everyone's").text
    assert "Revoked" in reader.press("Revoke").text


def test_a_share_link_is_revoked_on_its_documents_tab(site, be):
    site.do("admin", "share", "document:d1", comment="For the auditor")
    assert "For the auditor" not in be("reader").open("/share-links").text
    be("admin").open("/r/document:d1").follow("Share links").press("Revoke")
    assert [each["status"] for each in site.ask("admin", "share_links")["items"]] == ["revoked"]


def test_a_tokens_scopes_are_ticked(site, be):
    typed = {"What it is for": "Sync", "Ask for decisions": True}
    be("reader").open("/tokens").follow("Make a token").press("Make an API token", typed)
    assert [each["scopes"] for each in site.ask("reader", "token_list")["items"]] == [["decide", "read"]]
