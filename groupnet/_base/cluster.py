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


def _opened(job: bytes, version: str) -> object:
    if version != VERSION:
        raise InputError(f"a worker has groupnet {VERSION}, and this machine has {version}")
    return pickle.loads(job)  # sent by the user's own client


def _call(job: Callable[[Item], Result], item: Item) -> Result:
    return job(item)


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
            return
        if not isinstance(scheduler, str) or not scheduler.strip():
            raise InputError(f"a scheduler is an address or a Dask client, not {scheduler!r}")
        log = logging.getLogger("distributed")
        level = log.level
        log.setLevel(logging.CRITICAL)  # the message below says it all
        try:
            self._client = Client(scheduler, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, RuntimeError):
            raise InputError(
                f"cannot reach a Dask scheduler at {scheduler!r}; give the address that "
                "'dask scheduler' prints, such as tcp://HOST:8786"
            ) from None
        finally:
            log.setLevel(level)

    def close(self) -> None:
        if self._owned:
            self._client.close()

    def map(
        self, task: Callable[[Shared, Item], Result], shared: Shared, items: Sequence[Item]
    ) -> Iterator[Result]:
        """Yield results in order. The scheduler keeps the shared data, should a worker die."""
        from concurrent.futures import CancelledError

        from distributed import KilledWorker

        client, run = self._client, uuid.uuid4().hex
        waiting: deque[Any] = deque()
        try:
            packed = pickle.dumps(functools.partial(task, shared))
            job = client.submit(_opened, packed, VERSION, key=f"groupnet-job-{run}")
            window = 16 + 4 * sum(client.nthreads().values())
            for i, item in enumerate(items):
                waiting.append(client.submit(_call, job, item, key=(f"groupnet-{run}", i)))
                if len(waiting) > window:
                    yield self._result(waiting.popleft())
            while waiting:
                yield self._result(waiting.popleft())
        except (OSError, CancelledError, KilledWorker, ImportError) as error:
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
