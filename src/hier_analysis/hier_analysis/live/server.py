"""The live page's web server, in a thread of its own. It knows nothing of ROS."""

import asyncio
import logging
import secrets
from concurrent.futures import Future
from contextlib import suppress
from queue import SimpleQueue
from threading import Event, Thread
from typing import Any, NamedTuple

from tornado.httpserver import HTTPServer
from tornado.netutil import bind_sockets
from tornado.web import Application, HTTPError, RequestHandler
from tornado.websocket import WebSocketClosedError, WebSocketHandler

LOOPBACK = "127.0.0.1"
OUR_NAMES = (LOOPBACK, "localhost")  # under any other, a stranger's site could pass for ours
ORDERS = ("stop", "reset", "pause", "step", "resume")
TOKEN_HEADER = "X-Hier-Token"
LONGEST_REQUEST = 2**14  # bytes
PING = 5.0  # s; a browser that does not answer in this time has gone
ANSWER_TIME = 3.0  # s for an order
START_TIME = 120.0  # s for the run to tell its road map
HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'unsafe-inline'; img-src data:; "
    "style-src 'unsafe-inline'; connect-src 'self'; frame-ancestors 'none'",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
    "X-Content-Type-Options": "nosniff",
}

log = logging.getLogger(__name__)


class Reply(NamedTuple):
    """What came of an order."""

    done: bool
    words: str


class Server:
    """Other threads set `page`, take from `orders`, and call `tell`."""

    def __init__(self, port: int) -> None:
        self.token = secrets.token_urlsafe(24)
        self.visited = Event()
        self.page: Future[str] = Future()
        self.orders: SimpleQueue[tuple[str, Future[Reply]]] = SimpleQueue()
        self.watchers: set[_Watcher] = set()
        try:
            self._sockets = bind_sockets(port, LOOPBACK)
        except OSError as error:
            log.warning("cannot use port %d (%s), so the page has another", port, error.strerror)
            self._sockets = bind_sockets(0, LOOPBACK)
        self._loop = asyncio.new_event_loop()
        Thread(target=self._loop.run_until_complete, args=[self._serve()], daemon=True).start()

    @property
    def address(self) -> str:
        """Whoever has it can watch the run, and give it orders."""
        return f"http://{LOOPBACK}:{self._sockets[0].getsockname()[1]}/?token={self.token}"

    def tell(self, news: str) -> None:
        """Send to every page. It never waits."""
        self._loop.call_soon_threadsafe(self._offer, news)

    def _offer(self, news: str) -> None:
        for watcher in [*self.watchers]:
            watcher.offer(news)

    async def _serve(self) -> None:
        routes: Any = [("/", _Page), ("/news", _Watcher), (f"/({'|'.join(ORDERS)})", _Order)]
        application = Application(
            routes,
            live=self,
            log_function=lambda _: None,  # an address holds the token
            websocket_ping_interval=PING,
            websocket_max_message_size=LONGEST_REQUEST,
        )
        HTTPServer(application, max_body_size=LONGEST_REQUEST).add_sockets(self._sockets)
        await asyncio.Event().wait()


class _Guarded(RequestHandler):
    """A request needs our host's name and the token. An order must also come from our page."""

    @property
    def live(self) -> Server:
        server: Server = self.settings["live"]
        return server

    def set_default_headers(self) -> None:
        for name, value in HEADERS.items():
            self.set_header(name, value)

    def prepare(self) -> None:
        request, is_order = self.request, self.request.method == "POST"
        if request.host_name not in OUR_NAMES:
            raise HTTPError(403, reason=f"Open the page as {LOOPBACK} or localhost")
        own_page = f"http://{request.host}"
        if request.headers.get("Origin", None if is_order else own_page) != own_page:
            raise HTTPError(403, reason="Only the live page itself may ask this")
        token = (
            request.headers.get(TOKEN_HEADER, "") if is_order else self.get_argument("token", "")
        )
        if not secrets.compare_digest(token.encode(), self.live.token.encode()):
            raise HTTPError(
                403, reason="Use the whole address that the run printed, with its token"
            )


class _Page(_Guarded):
    async def get(self) -> None:
        self.live.visited.set()
        try:
            page = asyncio.shield(asyncio.wrap_future(self.live.page))
            self.write(await asyncio.wait_for(page, START_TIME))
        except TimeoutError:
            raise HTTPError(503, reason="The run has not begun; try again") from None


class _Order(_Guarded):
    async def post(self, order: str) -> None:
        answer: Future[Reply] = Future()
        self.live.visited.set()
        self.live.orders.put((order, answer))
        try:  # at a timeout this cancels the order, so that a late reset moves no robot
            reply = await asyncio.wait_for(asyncio.wrap_future(answer), ANSWER_TIME)
        except TimeoutError:
            reply = Reply(False, f"No answer came to the {order} in {ANSWER_TIME:g} s.")
        self.write(reply._asdict())


class _Watcher(_Guarded, WebSocketHandler):
    """Gets the next news once it has drawn the last, so that a slow page never lags behind."""

    _ready = True

    def open(self, *_: str, **__: str) -> None:
        self.live.visited.set()
        self.live.watchers.add(self)

    def on_message(self, _: str | bytes) -> None:
        self._ready = True

    def on_close(self) -> None:
        self.live.watchers.discard(self)

    def offer(self, news: str) -> None:
        if self._ready:
            self._ready = False
            with suppress(WebSocketClosedError):
                self.write_message(news).add_done_callback(lambda sent: sent.exception())
