"""The stand-alone commands, as interfaces that other programs depend on."""

import json

import pytest
from click.testing import CliRunner

from docplugin import presets
from docplugin.cli import flask_commands
from tests import companies


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.setenv("DOCPLUGIN_HOME", str(tmp_path / "50% of a home?"))
    monkeypatch.chdir(tmp_path)
    (tmp_path / "facts.json").write_text(json.dumps(companies.nintex()))
    return lambda *arguments, input=None: CliRunner().invoke(flask_commands(), arguments, input, catch_exceptions=False)


@pytest.fixture
def ready(run):
    assert run("init", "--policy", "nintex").exit_code == run("import", "facts.json").exit_code == 0
    return run


def test_check_exits_by_its_verdict(ready):
    allowed, refused = (ready("check", user, "replace", "document:d1") for user in ("owner", "reader"))
    assert (allowed.exit_code, refused.exit_code) == (0, 1)
    assert allowed.stdout.startswith("Allowed. Owner has the right")
    assert ready("check", "*", "replace", "document:d1").stdout.split() == ["admin", "analyst", "owner"]


def test_a_batch_answers_each_line_in_order_and_needs_no_installation(run, tmp_path):
    questions = [
        '{"user": "owner", "right": "replace", "on": "document:*"}',
        "not json",
        '{"user": "owner", "right": "replac"}',
        '{"user": "*", "right": "configure"}',
    ]
    done = run("check", "--batch", "--policy", "nintex", "--facts", "facts.json", input="\r\n".join(questions))
    answers = [json.loads(line) for line in done.stdout.splitlines()]
    assert (done.exit_code, answers[0], answers[3]) == (0, {"resources": ["document:d1"]}, {"users": ["admin"]})
    assert [each["allowed"] for each in answers[1:3]] == [False, False]
    assert "did you mean 'replace'" in answers[2]["error"]
    assert [path.name for path in tmp_path.iterdir()] == ["facts.json"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-32"])
def test_facts_read_the_same_however_they_were_saved(ready, tmp_path, encoding):
    (tmp_path / "more.json").write_bytes('{"users":\r\n[{"id": "zoë", "name": "Zoë"}]}\r\n'.encode(encoding))
    assert ready("import", "more.json").exit_code == 0
    assert ready("check", "ZOË", "run_document_list").stdout.startswith("Allowed. Zoë has")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("import", "absent.json"), "Cannot read absent.json"),
        (("import", "latin.json"), "latin.json, line 2: byte 0xeb is not UTF-8"),
        (("import", "facts.json", "--encoding", "undefined"), "cannot be read as undefined"),
        (("init", "--policy", "nintx"), "did you mean 'nintex'"),
        (("init", "--policy", "aodocs"), "set up already"),
        (("check", "owner", "replace"), "name one"),
        (("check", "owner", "configure", "document:*"), "is held site-wide, not on document:*"),
        (("connect", "generik", "ecm"), "did you mean 'generic'"),
        (("connect", "generic", "../ecm"), "cannot name a connection"),
        (("connect", "local", "files", "--set", "foldr=x"), "did you mean 'folder'"),
        (("connect", "generic", "ecm", "--set", "hunter2"), "--set takes KEY=VALUE."),
        (("connect", "generic", "ecm", "--set", "secret=short"), "whsec_"),
        (("connect", "generic", "local"), "is a local connection already"),
        (("connect", "drive", "d", "--set-file", "key=empty.json"), "the file for key is empty"),
        (("check", "owner", "replace a Document", "document:d1"), "Give its id: replace."),
        (("subscribe", "absent"), "no connection 'absent'"),
    ],
)
def test_bad_input_exits_2_with_one_message(ready, tmp_path, arguments, message):
    (tmp_path / "latin.json").write_bytes('{"users":\n[{"id": "zoë"}]}'.encode("cp1252"))
    (tmp_path / "empty.json").write_text("\n")
    done = ready(*arguments)
    assert (done.exit_code, done.stdout) == (2, "")
    assert message in done.stderr


@pytest.mark.parametrize("arguments", [("check", "a", "b"), ("audit", "verify"), ("serve",), ("import", "facts.json")])
def test_a_command_before_init_says_to_run_init(run, arguments):
    done = run(*arguments)
    assert (done.exit_code, "`docplugin init" in done.stderr) == (2, True)


def test_init_again_keeps_the_key_and_the_data(ready):
    first = json.loads(ready("connect", "generic", "ecm", "--json").stdout)
    assert ready("init", "--policy", "nintex").exit_code == 0
    assert json.loads(ready("connect", "generic", "ecm", "--mode", "enforce", "--json").stdout) == first
    assert first["path"] == "/docplugin/webhooks/ecm"


def test_init_again_passes_and_keeps_the_policy_when_a_release_has_changed_the_preset(ready, monkeypatch):
    later = presets.policy_text("nintex").replace("Replace a document", "Put a new file in its place")
    monkeypatch.setattr(presets, "policy_text", lambda name: later)
    assert ready("init", "--policy", "nintex").exit_code == 0
    assert "“Replace a document”" in ready("check", "owner", "replace", "document:d1").stdout


def test_a_plugin_that_is_not_installed_stops_every_command(ready, monkeypatch):
    monkeypatch.setenv("DOCPLUGIN_PLUGINS", "absent")
    done = ready("check", "admin", "configure")
    assert (done.exit_code, "'absent', which is not installed" in done.stderr) == (2, True)


def test_the_audit_record_is_exported_oldest_first_and_verifies(ready):
    entries = [json.loads(line) for line in ready("audit", "export").stdout.splitlines()]
    assert [entry["action"] for entry in entries] == ["publish_policy", "connect", "import_facts"]
    assert ready("audit", "verify").exit_code == 0


def test_doctor_says_how_to_mend_what_fails(ready):
    ready("connect", "generic", "ecm")
    assert ready("doctor", "local").exit_code == 0
    done = ready("doctor", "ecm")
    assert (done.exit_code, "To mend it: Set DOCPLUGIN_PUBLIC_URL" in done.stdout) == (1, True)


def test_a_damaged_database_is_an_error_and_not_a_refusal(run, tmp_path, monkeypatch):
    (tmp_path / "secret-key").write_text("key")
    (tmp_path / "docplugin.sqlite3").write_text("This is no database. " * 100)
    monkeypatch.setenv("DOCPLUGIN_HOME", str(tmp_path))
    done = run("check", "admin", "configure")
    assert (done.exit_code, "not a database" in done.stderr) == (2, True)


def test_no_summary_in_a_list_of_commands_is_cut_short(run):
    listed = run("--help").stdout.partition("Commands:")[2] + run("policy", "--help").stdout.partition("Commands:")[2]
    assert "..." not in listed
    assert "judge events, write back to hosts and run timed jobs, until stopped." in " ".join(listed.lower().split())


def test_an_import_counts_in_the_singular_too(ready, tmp_path):
    (tmp_path / "one.csv").write_text("id\nzoe\n")
    assert ready("import", "one.csv").stdout == "Imported 0 settings, 1 user, 0 resources, 0 assignments.\n"


def test_a_generic_connection_is_promised_neither_undoing_nor_polling(ready):
    assert "not undone" not in ready("connect", "generic", "ecm").stdout
    assert "not undone" in ready("connect", "generic", "ecm", "--mode", "enforce").stdout
    assert ready("subscribe", "ecm").stdout == "Subscribed to ecm. docplugin knows 0 of its documents.\n"
