"""A fake host on a loopback port: routes, a record of its calls, and faults on demand."""

import json
import re
import threading
import uuid
from dataclasses import dataclass
from datetime import UTC, datetime

from werkzeug.routing import Map, Rule
from werkzeug.serving import WSGIRequestHandler, make_server
from werkzeug.wrappers import Request, Response


def route(method, path, *, public=False):
    """The method is given the request and the path's parts. It returns JSON, (JSON, status) or a Response."""

    def mark(handler):
        handler.route = (method, path, public)
        return handler

    return mark


def reply(body, status=200, headers=None):
    return Response(None if body is None else json.dumps(body), status, headers, content_type="application/json")


class Refused(Exception):
    def __init__(self, status, code):
        self.status, self.code = status, code


@dataclass
class Call:
    request: Request
    response: Response

    @property
    def line(self):
        return f"{self.request.method} {self.request.path}"


class Quiet(WSGIRequestHandler):
    def log(self, *_):
        pass


class FakeHost:
    """Use it as a context manager. A subclass words its refusals in `refusal`."""

    page_size = 2
    """Small, so that every list has to be paged."""

    def __init__(self):
        self.calls = []
        self.tokens = {}
        self.is_down = False
        self._hooks = []
        marked = ((name, getattr(getattr(type(self), name), "route", None)) for name in dir(type(self)))
        self._routes = Map(Rule(at[1], methods=[at[0]], endpoint=name) for name, at in marked if at)
        self._server = make_server("127.0.0.1", 0, Request.application(self._serve), request_handler=Quiet)
        self.url = f"http://127.0.0.1:{self._server.port}"

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, args=(0.005,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self._server.shutdown()
        self._server.server_close()

    def refusal(self, status, code):
        raise NotImplementedError

    def now(self):
        return datetime.now(UTC)

    def issue_token(self, holder):
        token = uuid.uuid4().hex
        self.tokens[token] = holder
        return token

    def holder_of(self, request):
        return self.tokens.get(request.headers.get("Authorization", "").removeprefix("Bearer "))

    def before(self, pattern, do):
        """Run `do` just before the next call whose "METHOD /path" matches."""
        self._hooks.append((pattern, lambda handle: (do(), handle())[1]))

    def fail(self, pattern, status, code="failed", headers=()):
        """Refuse the next matching call."""
        response = self.refusal(status, code)
        response.headers.update(headers)
        self._hooks.append((pattern, lambda handle: response))

    def lose_answer(self, pattern):
        """Carry out the next matching call, and answer as a gateway that timed out."""
        self._hooks.append((pattern, lambda handle: (handle(), Response("Gateway timeout", 504))[1]))

    def called(self, pattern):
        return [call for call in self.calls if re.fullmatch(pattern, call.line)]

    def _serve(self, request):
        request.get_data()
        hook = next((each for each in self._hooks if re.fullmatch(each[0], f"{request.method} {request.path}")), None)
        if hook:
            self._hooks.remove(hook)
        response = hook[1](lambda: self._handle(request)) if hook else self._handle(request)
        self.calls.append(Call(request, response))
        return response

    def _handle(self, request):
        if self.is_down:
            return self.refusal(500, "internal_server_error")
        name, parts = self._routes.bind_to_environ(request.environ).match()
        handler = getattr(self, name)
        try:
            if not handler.route[2] and self.holder_of(request) is None:
                raise Refused(401, "unauthorized")
            result = handler(request, **parts)
        except Refused as refused:
            return self.refusal(refused.status, refused.code)
        if isinstance(result, Response):
            return result
        return reply(*result) if isinstance(result, tuple) else reply(result)
