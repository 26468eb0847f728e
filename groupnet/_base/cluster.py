"""Tasks on a Dask cluster. Dask is imported only here, and only when a scheduler is given."""

import functools
import logging
import pickle
import time
import uuid
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

from .errors import InputError
from .version import VERSION

if TYPE_CHECKING:
    from distributed import Client, Future

Scheduler: TypeAlias = "str | Client | None"
Shared = TypeVar("Shared")
Item = TypeVar("Item")
Result = TypeVar("Result")

CONNECT_SECONDS = 4
WORKER_SECONDS = 30  # how long a cluster may be without any worker
_SCHEMES = ("tcp", "tls", "ws", "wss", "ucx", "inproc")


@functools.lru_cache(maxsize=1)
def _opened(job: bytes) -> Callable[[Any], Any]:
    return pickle.loads(job)  # sent by the user's own client


def execute(job: bytes, item: bytes) -> object:
    """Run one task on a worker. The shared data is unpacked once, for all its tasks."""
    return _opened(job)(pickle.loads(item))


def _envoy() -> Callable[[bytes, bytes, str], object]:
    """Return a function that travels by value, so that a machine without groupnet can open it.

    Otherwise the scheduler would need groupnet too, and a worker without it would die.
    """

    def call(job: bytes, item: bytes, version: str) -> object:
        import importlib

        there = importlib.import_module("groupnet").__version__
        if there != version:
            raise ImportError(f"it has groupnet {there}")
        return importlib.import_module("groupnet._base.cluster").execute(job, item)

    return call


def _connected(address: str) -> "Client":
    from distributed import Client

    class Connection(Client):
        def __del__(self) -> None:
            """`Cluster` closes it. One that failed to start would hang here, and then complain."""

    scheme, marked, _ = address.partition("://")
    if marked and scheme not in _SCHEMES:
        raise InputError(
            f"{address!r} is not a scheduler's address; give the one that 'dask scheduler' "
            "prints, such as tcp://HOST:8786, and not its dashboard"
        )
    log = logging.getLogger("distributed")
    level = log.level
    log.setLevel(logging.CRITICAL)  # the message below says it all
    try:
        return Connection(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except Exception:  # Dask raises many kinds, such as TypeError for TLS without certificates
        hint = "give the address that 'dask scheduler' prints, such as tcp://HOST:8786"
        if scheme in ("tls", "wss"):
            hint = "check it, and the certificates under distributed.comm.tls in Dask's settings"
        raise InputError(f"cannot reach a Dask scheduler at {address!r}; {hint}") from None
    finally:
        log.setLevel(level)


class Cluster:
    """A connection to an address, which is closed after use, or the user's own client."""

    def __init__(self, scheduler: Scheduler) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError("a scheduler needs Dask: pip install '.[dask]'") from None
        self._owned = not isinstance(scheduler, Client)
        if isinstance(scheduler, Client):
            self._client = scheduler
        elif isinstance(scheduler, str) and scheduler.strip():
            self._client = _connected(scheduler.strip())
        else:
            raise InputError(f"a scheduler is an address or a Dask client, not {scheduler!r}")
        if self._client.status != "running":
            raise InputError(f"the Dask client is {self._client.status}; give a running one")

    def close(self) -> None:
        if self._owned:
            self._client.close()

    def map(
        self, task: Callable[[Shared, Item], Result], shared: Shared, items: Sequence[Item]
    ) -> Iterator[Result]:
        """Yield results in order. The scheduler keeps the shared data, should a worker die."""
        from concurrent.futures import CancelledError

        from distributed import KilledWorker

        client, run, call = self._client, uuid.uuid4().hex, _envoy()
        waiting: deque[Any] = deque()
        try:
            packed = pickle.dumps(functools.partial(task, shared))
            job = client.submit(bytes, packed, key=f"groupnet-job-{run}")
            window = 16 + 4 * sum(client.nthreads().values())
            for i, item in enumerate(items):
                key = f"groupnet-{run}", i
                waiting.append(client.submit(call, job, pickle.dumps(item), VERSION, key=key))
                if len(waiting) > window:
                    yield self._result(waiting.popleft())
            while waiting:
                yield self._result(waiting.popleft())
        except ImportError as error:
            raise InputError(
                f"every Dask worker needs groupnet {VERSION}, and one failed: {error}"
            ) from None
        except (OSError, CancelledError, KilledWorker) as error:
            raise InputError(f"the Dask cluster could not finish the work: {error!r}") from None
        finally:
            if waiting and client.status == "running":
                client.cancel(list(waiting))

    def _result(self, future: "Future[Result]") -> Result:
        staffed = time.monotonic()
        while True:
            try:
                return future.result(timeout=1)
            except TimeoutError:
                if self._client.nthreads():
                    staffed = time.monotonic()
                elif time.monotonic() - staffed > WORKER_SECONDS:
                    raise InputError(
                        f"the Dask scheduler has had no worker for {WORKER_SECONDS} seconds; "
                        "start one with 'dask worker ADDRESS'"
                    ) from None
