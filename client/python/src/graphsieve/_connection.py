"""Calls to one server, with gRPC's errors turned into the package's."""

import os
import re
import weakref
from collections.abc import Generator, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any, TypeVar

import grpc
from google.protobuf.message import Message

from graphsieve import _errors
from graphsieve._cancellation import Cancellation
from graphsieve._command import FilePath, flags_for, running
from graphsieve._errors import Error, InvalidInputError, NotFoundError, UnavailableError
from graphsieve._server import PrivateServer

Response = TypeVar("Response", bound=Message)

_ERRORS: dict[grpc.StatusCode, type[Error]] = {
    grpc.StatusCode.INVALID_ARGUMENT: InvalidInputError,
    grpc.StatusCode.NOT_FOUND: NotFoundError,
    grpc.StatusCode.UNAUTHENTICATED: _errors.AccessError,
    grpc.StatusCode.PERMISSION_DENIED: _errors.AccessError,
    grpc.StatusCode.RESOURCE_EXHAUSTED: _errors.LimitError,
    grpc.StatusCode.UNAVAILABLE: UnavailableError,
    grpc.StatusCode.CANCELLED: UnavailableError,
    grpc.StatusCode.DEADLINE_EXCEEDED: UnavailableError,
    grpc.StatusCode.DATA_LOSS: _errors.DataLossError,
}


class AlreadyExistsError(Error):
    """Of a collection that another client has just created."""


def _read_pem(path: FilePath | None) -> bytes | None:
    text = None if path is None else Path(path).read_bytes()
    if text is not None and b"-----BEGIN " not in text:
        raise InvalidInputError(f"{path} is not in PEM form")
    return text


@dataclass(frozen=True)
class Tls:
    tls_ca: FilePath | None
    client_cert: FilePath | None
    client_key: FilePath | None

    def credentials(self) -> grpc.ChannelCredentials:
        if (self.client_cert is None) != (self.client_key is None):
            raise InvalidInputError("client_cert and client_key go together")
        paths = (self.tls_ca, self.client_key, self.client_cert)
        try:
            return grpc.ssl_channel_credentials(*map(_read_pem, paths))
        except FileNotFoundError as error:
            raise NotFoundError(f"{error.filename}: {error.strerror}") from None

    def flags(self) -> list[str]:
        paths = {name: path and os.path.abspath(path) for name, path in vars(self).items()}
        return flags_for({"tls": True, **paths})


def _release(channel: grpc.Channel, server: PrivateServer | None, owner: int) -> None:
    if os.getpid() == owner:
        channel.close()
        if server:
            server.stop()


class Connection:
    """Safe to use from many threads. Closing or dropping it stops a private `server`."""

    def __init__(
        self,
        address: str,
        *,
        token: str | None = None,
        tls: Tls | None = None,
        server: PrivateServer | None = None,
    ) -> None:
        if token is not None and not (token.isascii() and token.isprintable() and token):
            raise InvalidInputError("a token is one line of printable ASCII, and not empty")
        options: list[tuple[str, object]] = [
            ("grpc.max_receive_message_length", -1),
            # Retries would keep a copy of every request, and an answer cannot be resumed.
            ("grpc.enable_retries", 0),
            # Or a new connection would wait out the back-off of an earlier one that failed.
            ("grpc.use_local_subchannel_pool", 1),
        ]
        if address.startswith("unix:"):
            options.append(("grpc.default_authority", "localhost"))
        self.address = address
        self._token = token
        self._tls_flags = tls.flags() if tls else []
        self._metadata = (("authorization", f"Bearer {token}"),) if token else ()
        self._channel = (
            grpc.secure_channel(address, tls.credentials(), options)
            if tls
            else grpc.insecure_channel(address, options)
        )
        self._owner = os.getpid()
        self._server = server
        self.close = weakref.finalize(self, _release, self._channel, server, self._owner)

    def has_running_server(self) -> bool:
        return self._server is not None and self._server.is_running()

    def _check_usable(self) -> None:
        if os.getpid() != self._owner:
            raise Error("a database cannot be used after a fork; open or connect in each process")
        if not self.close.alive:
            raise Error("the database is closed")

    @contextmanager
    def translating_errors(self) -> Iterator[None]:
        self._check_usable()
        try:
            yield
        except grpc.RpcError as error:
            self._check_usable()
            if error.code() == grpc.StatusCode.ALREADY_EXISTS:
                raise AlreadyExistsError(error.details()) from None
            kind = _ERRORS.get(error.code(), Error)
            where = f"the server at {self.address} is unavailable: " * (kind is UnavailableError)
            raise kind(f"{where}{error.details()}{self._way_out(error)}") from None

    def _way_out(self, error: grpc.RpcError) -> str:
        if error.code() == grpc.StatusCode.UNAUTHENTICATED and self._token is None:
            return "; in Python, that is connect(token=...)"
        if re.match("failed to connect.*(Socket closed|reset by peer)", error.details() or ""):
            return "; it hung up, as one does that wants TLS or a client certificate"
        return ""

    def start(self, sort: str, method: str, request: object, response: type[Message]) -> Any:
        """Starts a call of gRPC's `sort`, such as unary_stream, and returns gRPC's object."""
        self._check_usable()
        stub = getattr(self._channel, sort)(
            f"/graphsieve.v1.{method}",
            request_serializer=lambda message: message.SerializeToString(),
            response_deserializer=response.FromString,
        )
        return stub(request, metadata=self._metadata)

    def call(self, method: str, request: Message, response: type[Response]) -> Response:
        with self.translating_errors():
            answer: Response = self.start("unary_unary", method, request, response)
            return answer

    def stream(
        self,
        method: str,
        request: Message,
        response: type[Response],
        cancellation: Cancellation | None = None,
    ) -> Generator[Response, None, None]:
        """Closing or dropping the generator cancels the call."""
        with self.translating_errors():
            call = self.start("unary_stream", method, request, response)
            try:
                if cancellation:
                    cancellation.stop_by(call.cancel)
                yield from call
            finally:
                if os.getpid() == self._owner:
                    call.cancel()

    def command(self, arguments: Sequence[str]) -> AbstractContextManager[IO[bytes]]:
        """Runs a client command against this server. Other users can read a command line, so the
        token goes by the environment."""
        self._check_usable()
        return running(
            [*arguments, f"--server={self.address}", *self._tls_flags],
            variables={"GRAPHSIEVE_TOKEN": self._token} if self._token else None,
            failure=Error,
        )
