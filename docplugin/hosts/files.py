"""A version's content: from the database while an upload waits there, else from the host."""

from typing import Any

from sqlalchemy import Row, select

from docplugin.documents.custody import Custody, contents
from docplugin.documents.reading import version_for
from docplugin.documents.standing import is_versioned
from docplugin.errors import NotFound
from docplugin.facts.resources import Resource
from docplugin.hosts import connections
from docplugin.hosts.calling import adapter_for
from docplugin.pipeline import inputs
from docplugin.pipeline.instance import Instance
from docplugin.pipeline.operations import query
from docplugin.pipeline.view import View
from docplugin.port.adapter import Adapter


def content_of(instance: Instance, document: str, number: int) -> bytes:
    with instance.database.read() as connection:
        data: bytes | None = connection.scalar(select(contents.c.data).filter_by(resource=document, number=number))
        if data is not None:
            return data
        custody = Custody.of(connection, document)
        version = custody.version(connection, number)
        saved = connections.find(connection, custody.connection or "")
    if version and version.label and saved and custody.ref:
        return adapter_for(instance, saved)[0].download(custody.ref, version.label)
    if version and version.copy_of:
        return content_of(instance, version.copy_of, version.copy_of_number)
    raise NotFound("docplugin has no file for this version: its host only reports changes.")


def has_content(view: View, document: str, version: Row[Any]) -> bool:
    """False where `content_of` could only fail, because the host reports changes and hands out no files."""
    if version.copy_of or view.connection.scalar(
        select(contents.c.number).filter_by(resource=document, number=version.number)
    ):
        return True
    saved = connections.find(view.connection, Custody.of(view.connection, document).connection or "")
    adapter = view.instance.catalog.adapters.get(saved.kind) if saved else None
    return adapter is not None and adapter.download is not Adapter.download


@query(on=is_versioned, sifts=True, takes={"version": inputs.number("Version", least=1)})
def download(view: View, document: Resource, version: int | None) -> dict[str, Any]:
    """A version's file, as `content`; by default the newest that the user may read."""
    row = version_for(view, document, version)
    content = content_of(view.instance, document.id, row.number)
    return {"filename": row.filename or document.title, "version": row.number, "content": content}
