"""Takes note of a change that a host has made and that does not count, and undoes it in enforce mode."""

import logging
from dataclasses import dataclass, replace
from datetime import timedelta
from typing import Any

from sqlalchemy import func, select

from docplugin.documents import fields
from docplugin.documents.adding import create
from docplugin.documents.checking import plain_filename, repeats_version
from docplugin.documents.custody import Custody
from docplugin.errors import Conflict, Refused
from docplugin.facts.resources import Resource, type_of
from docplugin.hosts import commands, connections
from docplugin.hosts.connections import ENFORCE, OBSERVE, Saved
from docplugin.hosts.violations import call_for_resolution, violations
from docplugin.pipeline import inputs
from docplugin.pipeline.instance import Instance
from docplugin.pipeline.operations import action
from docplugin.pipeline.origin import Origin
from docplugin.pipeline.perform import Work, perform
from docplugin.port.events import HostEvent
from docplugin.reading import made_storable
from docplugin.workflow.chasing import acknowledge
from docplugin.workflow.tasks import open_task

log = logging.getLogger("docplugin.hosts")
BREAKER_WINDOW = timedelta(minutes=5)


@dataclass(frozen=True)
class Found:
    saved: Saved
    event: HostEvent
    on: str
    actor: str | None
    outcome: str
    reason: str
    undoable: bool
    inputs: dict[str, Any]


def report(instance: Instance, origin: Origin, found: Found) -> None:
    done = perform(instance, origin, record_violation.name, inputs={"found": found})
    try:
        perform(instance, origin, call_for_resolution.name, found.on, {"violation": done.result["violation"]})
    except Refused as error:  # A plugin may cancel the task. The violation stays on the list.
        log.warning("No task was opened for the event %s: %s", found.event.id, error)
    _follow_host(instance, replace(origin, connection=found.saved.name), found)


def _follow_host(instance: Instance, origin: Origin, found: Found) -> None:
    """Take note of plain facts in a host that keeps the file: a lock is gone, or the file is in or out of the bin.

    Some hosts never say who did these. If we kept the old picture, the next allowed change would look like a
    violation and be undone. Nothing is approved this way.
    """
    event, is_anonymous = found.event, found.outcome == "unknown_actor"
    if event.ref is None:
        return
    with instance.database.read() as connection:
        holder = Custody.of(connection, found.on).checked_out_by
    unlocks = event.action in ("check_in", "undo_check_out") and (is_anonymous or found.actor == holder)
    shelves = is_anonymous and event.action in ("archive", "delete", "restore")
    unlock = ["undo_check_out"] if holder and (unlocks or (shelves and event.action != "restore")) else []
    for name in (*unlock, *([event.action or ""] if shelves else [])):
        try:
            perform(instance, origin, name, found.on, {"comment": f"As {found.saved.name} reported."})
        except (Conflict, Refused) as error:
            log.info("%s was not brought in line with its host: %s", found.on, error)


@action(label="Violation recorded", system=True, records=True, takes={"found": inputs.data("What was found")})
def record_violation(work: Work, found: Found) -> dict[str, int]:
    """Keep track of what the host now holds, without letting it count, and undo it in enforce mode."""
    event, saved = found.event, found.saved
    work.on = found.on
    subject = work.store.find(found.on) or _uninvited(work, found)
    custody = Custody.of(work.connection, subject.id)
    custody.connection, custody.ref = custody.connection or saved.name, custody.ref or event.ref
    new_content = event.action in ("add", "check_in") and not repeats_version(work.as_origin(_from(event)), custody)
    if new_content and work.type(subject).versioned:
        told = {
            "comment": found.inputs["comment"],
            "filename": plain_filename(found.inputs["filename"] or subject.title),
        }
        custody.add_version(
            work.connection, "violation", event.time or work.now, label=event.version, author=found.actor, **told
        )
    if event.action == "move" and found.outcome == "unknown_actor":
        custody.location = event.location
    custody.save(work.connection)
    undo = (
        commands.undo_of(work, subject, custody, event, new_content)
        if found.undoable and saved.mode == ENFORCE
        else None
    )
    if undo and (not commands.can(work, custody, undo) or _breaker_trips(work, saved)):
        undo = None
    row = {name: getattr(found, name) for name in ("actor", "outcome")} | {"action": event.action, "event": event.id}
    row |= {
        "subject": subject.id,
        "connection": saved.name,
        "created_at": work.now,
        "undo": "queued" if undo else "none",
    }
    row["reason"] = made_storable(found.reason)
    id: int = work.connection.execute(violations.insert().returning(violations.c.id), row).scalar_one()
    if undo:
        commands.send(work, custody, undo, violation=id)
    elif new_content:
        commands.mark_unapproved(work, custody)
    work.note(violation=id, undo=row["undo"])
    return {"violation": id}


def _from(event: HostEvent) -> Origin:
    return Origin(actor=None, channel="job", event=event)


def _uninvited(work: Work, found: Found) -> Resource:
    """A document that was added without the right. We must know it, or its later changes would go unjudged."""
    type = work.policy.type(type_of(found.on))
    _, links = fields.from_host(work, type, {}, found.inputs["links"])
    return create(work, type, found.on, found.inputs["title"], {}, links)


def _breaker_trips(work: Work, saved: Saved) -> bool:
    """A burst of undos more likely means a mistake in the table than a burst of wrongdoing."""
    limit, own = work.instance.config.number("BREAKER_UNDOS", 20), violations.c
    since = max(work.now - BREAKER_WINDOW, saved.mode_since)
    recent = select(func.count()).where(own.connection == saved.name, own.created_at >= since, own.undo != "none")
    if (work.connection.scalar(recent) or 0) < limit:
        return False
    why = f"{limit:.0f} changes were undone within five minutes. Check the rights table, then switch back to enforce."
    if connections.get(work.connection, saved.name).mode == ENFORCE:
        work.then(connections.set_mode, name=saved.name, mode=OBSERVE, comment=why)
        work.then(
            open_task,
            kind="notice",
            action=acknowledge.name,
            description=f"{saved.name} stopped enforcing",
            instructions=why,
        )
    return True
