import pytest
from bs4 import BeautifulSoup

from tests import companies


@pytest.fixture
def site(new_site):
    site = new_site("nintex", companies.nintex())
    site.do("admin", "check_in", "document:d1", content=b"<script>x</script>", filename='Zoë "1".html')
    site.do("admin", "update", "document:d1", title="<b>Rates</b>")
    return site


def visit(site, url):
    return BeautifulSoup(site.client.get(url).text, "html.parser")


def test_a_visitor_gets_a_bare_page_and_the_file_as_an_attachment(site):
    url = site.do("reader", "share", "document:d1").result["url"]
    page = visit(site, url)
    assert page.h1.text == "<b>Rates</b>"
    assert not page.select("b, script, form")
    [link] = page.select("a")
    download = site.client.get(link["href"])
    assert download.data == b"<script>x</script>"
    assert download.mimetype == "application/octet-stream"
    assert download.headers["Content-Disposition"].startswith("attachment;")
    for response in (download, site.client.get(url), site.client.get(f"{url}x")):
        assert response.headers["Content-Security-Policy"].startswith("default-src 'none'")
        assert response.headers["Referrer-Policy"] == "no-referrer"
        assert response.headers["Cache-Control"] == "no-store"
        assert "Set-Cookie" not in response.headers
    with site.client.get(page.link["href"]) as style:
        assert style.mimetype == "text/css"


def test_a_revoked_link_looks_like_one_that_never_was(site):
    done = site.do("reader", "share", "document:d1").result
    site.do("reader", "revoke_share", link=done["link"])
    urls = (done["url"], f"{done['url']}/file", "/docplugin/shared/x", "/docplugin/shared/%00/file?document=%00")
    assert {(each.status_code, each.text) for each in map(site.client.get, urls)} == {
        (404, site.client.get(urls[2]).text)
    }
    assert visit(site, done["url"]).h1.text == "This link does not work"


def test_a_list_pages(site):
    site.load({"resources": [{"id": f"document:n{n:02}", "state": "published"} for n in range(50)]})
    first = visit(site, site.do("admin", "share_list", title="Handbook").result["url"])
    assert len(first.select("li")) == 50
    assert site.client.get(first.select_one("li a")["href"]).data == b"<script>x</script>"
    second = visit(site, first.select_one("nav a")["href"])
    assert [each.text for each in second.select("h2")] == ["n49", "Price list"]


def test_an_odd_place_in_a_list_does_not_pass_for_a_dead_link(site):
    url = site.do("admin", "share_list", title="Handbook").result["url"]
    assert {site.client.get(f"{url}?offset={each}").status_code for each in ("-1", "9" * 30, "x")} == {200}


def test_no_download_is_offered_where_the_host_hands_out_no_files(site):
    site.hear("added", "document:told", actor="admin", title="Told of", version="1")
    page = visit(site, site.do("admin", "share", "document:told").result["url"])
    assert "There is no file to download here." in page.text
    assert not page.select("a")
