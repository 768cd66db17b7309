"""Keeps Box's webhook on the governed folder."""

from docplugin.adapters.box.api import Api, Refusal
from docplugin.adapters.box.reports import TRIGGERS
from docplugin.adapters.box.shapes import WebhookShape
from docplugin.port.adapter import Connection


class Webhook:
    def __init__(self, api: Api, connection: Connection) -> None:
        self.api = api
        self.settings = connection.settings
        self.address = connection.webhook_url

    @property
    def is_wanted(self) -> bool:
        """Without a key, every delivery would be refused."""
        return bool(self.address and (self.settings.get("primary_key") or self.settings.get("secondary_key")))

    @property
    def is_secure(self) -> bool:
        return (self.address or "").startswith("https://")

    def find(self) -> str | None:
        """Box allows an app one webhook on a folder."""
        hooks = self.api.by_marker(WebhookShape, "webhooks", limit=200)
        return next((hook["id"] for hook in hooks if hook["target"]["id"] == self.settings["folder_id"]), None)

    def is_right(self, id: str) -> bool:
        hook = self.api.client.fetch(WebhookShape(), "GET", f"webhooks/{id}")
        return bool(hook["address"] == self.address and set(hook["triggers"]) >= set(TRIGGERS))

    def ensure(self) -> None:
        """Box calls only HTTPS. Its refusal of another address leaves polling."""
        try:
            if self.is_wanted:
                self._make_or_repair()
        except Refusal:
            if self.is_secure:
                raise

    def _make_or_repair(self) -> None:
        target = {"type": "folder", "id": self.settings["folder_id"]}
        body = {"target": target, "address": self.address, "triggers": list(TRIGGERS)}
        if (id := self.find()) is None:
            self.api.change(f"make a webhook that calls {self.address}", None, "POST", "webhooks", json=body)
        elif not self.is_right(id):
            self.api.change(f"point its webhook at {self.address}", None, "PUT", f"webhooks/{id}", json=body)
