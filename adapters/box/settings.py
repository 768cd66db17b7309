"""The keys of `docplugin connect box`."""

from marshmallow import Schema, fields, validate

from docplugin.adapters.bearer import address

FREE_FORM = "global/properties"


def _secret(label: str) -> fields.String:
    return fields.String(metadata={"label": label, "secret": True})


def _folder(label: str, **about: object) -> fields.String:
    error = "Give the number at the end of the folder's address. Box cannot watch the root folder, 0."
    return fields.String(validate=validate.Regexp(r"[1-9][0-9]*\Z", error=error), metadata={"label": label, **about})


class BoxSettings(Schema):
    primary_key = _secret("Primary webhook signature key")
    secondary_key = _secret("Secondary webhook signature key")
    client_id = fields.String(metadata={"label": "Client ID of the Box app"})
    client_secret = _secret("Client secret of the Box app")
    enterprise_id = fields.String(metadata={"label": "Enterprise ID"})
    folder_id = _folder("ID of the folder to govern", help="The number at the end of the folder's address in Box.")
    archive_folder_id = _folder("ID of the folder for archived files (made if empty)", advanced=True)
    attributes = fields.String(
        metadata={"label": "Metadata keys that are attributes, comma-separated", "advanced": True}
    )
    links = fields.String(metadata={"label": "Metadata keys that are links, comma-separated", "advanced": True})
    template = fields.String(
        load_default=FREE_FORM,
        validate=validate.Regexp(
            r"(global|enterprise(_[0-9]+)?)/[A-Za-z_][-A-Za-z0-9_]*\Z",
            error="Give the template's scope and key, such as enterprise/contract.",
        ),
        metadata={"label": "Metadata template that holds them"},
    )
    api_url = address("Address of the API", "https://api.box.com/2.0")
    upload_url = address("Address for uploads", "https://upload.box.com/api/2.0")
    token_url = address("Address for tokens", "https://api.box.com/oauth2/token")
