"""The keys of `docplugin connect mayan`."""

from collections.abc import Mapping
from typing import Any
from urllib.parse import urlsplit

from marshmallow import Schema, ValidationError, fields, validate

from docplugin.adapters.mapping import split_list

_FOLDED = {"advanced": True}


def _address(url: str) -> None:
    parts = urlsplit(url)
    if parts.username or parts.query or parts.fragment:
        raise ValidationError("Give Mayan's address alone, such as https://mayan.example.com.")


class MayanSettings(Schema):
    url = fields.Url(
        schemes={"http", "https"},
        require_tld=False,
        validate=_address,
        metadata={"label": "Mayan's address", "help": "Such as https://mayan.example.com"},
    )
    token = fields.String(
        validate=validate.Regexp(r"[!-~]*\Z", error="A token has no spaces, line breaks or accents."),
        metadata={"label": "API token of the service account", "secret": True},
    )
    username = fields.String(metadata={"label": "User name of the service account, if there is no token", **_FOLDED})
    password = fields.String(metadata={"label": "Password of the service account", "secret": True, **_FOLDED})
    document_types = fields.String(metadata={"label": "Document types, comma-separated (all if empty)"})
    upload_type = fields.String(metadata={"label": "Document type of documents that are added here", **_FOLDED})
    attributes = fields.String(metadata={"label": "Metadata names that are attributes, comma-separated", **_FOLDED})
    links = fields.String(metadata={"label": "Metadata names that are links, comma-separated", **_FOLDED})


def listed(settings: Mapping[str, Any], key: str) -> list[str]:
    return split_list(settings.get(key))


def watches(settings: Mapping[str, Any], document_type: str) -> bool:
    wanted = [label.casefold() for label in listed(settings, "document_types")]
    return not wanted or document_type.casefold() in wanted
