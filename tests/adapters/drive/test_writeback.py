import pytest

from docplugin.port import commands as port
from docplugin.port.failures import HostError, Unsafe
from docplugin.testing.contract import Driver
from tests.adapters.drive.store import DOC

ANA, BEN = Driver.users


def undo(drive, file):
    first = file.revisions[0].id
    return port.RestoreVersion(ref=file.id, key="k", version=first, expected=drive.upload(file, BEN, b"second"))


@pytest.mark.parametrize("kind", ["file", "version", "title"])
def test_a_write_whose_answer_was_lost_neither_echoes_nor_repeats(drive, bench, file, kind):
    upload = port.Upload(ref="" if kind == "file" else file.id, key="k", title="Fees", filename="a.txt", content=b"x")
    command = port.SetFields(ref=file.id, key="k", title="Fees") if kind == "title" else upload
    write = f"PUT .*|PATCH /drive/v3/files/{file.id}"
    drive.lose_answer(write)
    with pytest.raises(HostError):
        bench.apply(command)
    assert bench.poll() == []
    bench.apply(command)
    assert len(drive.called(write)) == 1


def test_an_undone_revision_and_one_saved_meanwhile_outlast_drives_purge(drive, bench, file):
    command = undo(drive, file)
    drive.before("PUT .*", lambda: drive.upload(file, ANA, b"third"))
    with pytest.raises(Unsafe, match="during the undo"):
        bench.apply(command)
    drive.pass_thirty_days()
    assert file.contents == [b"first", b"second", b"third", b"first"]


def test_nothing_is_undone_if_the_refused_revision_cannot_be_kept(drive, bench, file):
    drive.most_kept = 1
    with pytest.raises(Unsafe, match="keep a revision"):
        bench.apply(undo(drive, file))
    assert file.contents == [b"first", b"second"]


def test_a_google_doc_is_judged_and_read_as_pdf_but_never_overwritten(drive, bench):
    doc = drive.add(ANA, "Plan", mime_type=DOC)
    bench.subscribe()
    command = undo(drive, doc)
    assert [(event.action, event.actor, event.filename) for event in bench.poll()] == [("check_in", BEN, "Plan.pdf")]
    assert bench.call(lambda adapter: adapter.download(doc.id, command.expected)) == b"%PDF second"
    with pytest.raises(Unsafe, match="own format"):
        bench.apply(command)


def test_our_lock_is_lifted_for_our_writes_and_anothers_is_respected(drive, bench, file):
    bench.settings["lock_while"] = "pending"
    bench.apply(port.SetStatus(ref=file.id, key="a", status="pending", label="Wäiting" * 30))
    bench.apply(port.SetFields(ref=file.id, key="b", title="Fees", attributes={"cost_centre": 7}))
    assert (file.name, file.properties["cost_centre"], file.lock) == ("Fees.txt", "7", "Locked by docplugin")
    bench.apply(port.SetStatus(ref=file.id, key="c", status="rejected", label="Rejected"))
    assert (file.lock, bench.poll()) == (None, [])
    drive.set_lock(file, "Signed")
    with pytest.raises(Unsafe, match="locked"):
        bench.apply(port.SetFields(ref=file.id, key="d", title="Rates"))


def test_an_undo_leaves_a_field_that_has_changed_again(drive, bench, file):
    drive.describe(file, BEN, {"cost_centre": "9", "process": "hiring"})
    refused = {"title": "Mine.txt", "attributes": {"cost_centre": "8"}, "links": {"process": ["process:hiring"]}}
    before = {"title": "Old.txt", "attributes": {"cost_centre": "7"}, "links": {"process": []}}
    bench.apply(port.SetFields(ref=file.id, key="k", refused=refused, **before))
    assert (file.name, file.properties) == ("Rates.txt", {"cost_centre": "9"})
