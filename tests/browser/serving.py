"""An app of this process on loopback, so that a test can set the scene while Chromium looks at it."""

import threading
from contextlib import contextmanager

from werkzeug.serving import make_server

from tests.adapters.loopback import Quiet
from tests.blueprints.signin.visiting import COOKIE, signed_in


@contextmanager
def serving(app):
    """Yields the address of its home page."""
    server = make_server("127.0.0.1", 0, app, threaded=True, request_handler=Quiet)
    threading.Thread(target=server.serve_forever, kwargs={"poll_interval": 0.05}, daemon=True).start()
    try:
        yield f"http://127.0.0.1:{server.port}/docplugin/"
    finally:
        server.shutdown()
        server.server_close()


def sign_in(window, site, address, user):
    value = signed_in(site, user).get_cookie(COOKIE).value
    window.context.add_cookies([{"name": COOKIE, "value": value, "url": address.removesuffix("docplugin/")}])
