"""Long work, and what it found. A job outlives the view that started it.

A view asks for a job by a slot and a key each time that it is drawn, and gets the same job back. A slot runs
one job at a time: asking for another key stops the one before, which keeps its best set for a return.
"""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, Generic, TypeVar

from ssgviz.algorithms.task import Progress, Stop
from ssgviz.model.text import shortened
from ssgviz.model.units import written
from ssgviz.story import wording

T = TypeVar("T")

_WORTH_KEEPING_SECONDS = 1  # work that is interrupted sooner is simply done again
_FINISHED_JOBS_KEPT, _STOPPED_JOBS_KEPT = 12, 40
# While any screen is being made, a long job rests after each turn of work. All in seconds.
_TURN, _REST = 0.01, 0.03
_making_screens: set[int] = set()  # the threads, of all sessions, that are making one


@contextmanager
def ahead_of_long_jobs() -> Iterator[None]:
    """Have every session's long jobs rest while this thread makes and draws a screen."""
    _making_screens.add(threading.get_ident())
    try:
        yield
    finally:
        _making_screens.discard(threading.get_ident())


class Job(Generic[T]):
    """`work(job)` polls `job.stop`, and may set `job.share`, `job.words` and `job.partial` as it goes."""

    def __init__(self, slot: str, work: Callable[[Job[T]], T], label: str, seconds: float | None) -> None:
        self.slot, self.label, self.lasting = slot, label, False
        self.warning = ""  # why it waits for a click on Start
        self.earlier: T | None = None  # what it had found before it was run again
        self.interrupted: Callable[[], bool] = lambda: False
        self._work, self._seconds = work, seconds
        self.reset()

    def reset(self) -> None:
        self.share: float | None = None
        self.words = ""
        self.partial: Any = None
        self.done = self.stopped = False
        self._value: T | None = None
        self._error: Exception | None = None
        self._started = time.monotonic()
        self.stop = Stop()

    @property
    def value(self) -> T | None:
        """What the work returned, or `earlier` until then. Raises what it raised."""
        if self._error:
            raise self._error.with_traceback(None)
        return self._value if self.done else self.earlier

    @property
    def age(self) -> float:
        return time.monotonic() - self._started

    @property
    def worth_keeping(self) -> bool:
        """Whether what it has found should stay on screen if other work interrupts it."""
        return bool(self.label) and self.age >= _WORTH_KEEPING_SECONDS

    @property
    def state(self) -> object:
        """What changes when there is something new to show: "done", or else the partial result's id."""
        return "done" if self.done else id(self.partial)

    def progress(self) -> tuple[float | None, str]:
        words = self.words or self.label
        return self.share, words if self.share is not None else f"{words} ({self.age:.0f} s)"

    def cancel(self) -> None:
        if not self.done:
            self.stopped = True

    def run(self) -> None:
        self._started = time.monotonic()
        self.stop = Stop(self._seconds, self._poll, self._note)
        try:
            self._value = self._work(self)
        except Exception as error:
            self._error = error
        self.done = True

    def _poll(self) -> bool:
        if not self.stopped and self.interrupted():  # which may rest, while another thread cancels
            self.stopped = True
        return self.stopped

    def _note(self, progress: Progress) -> None:
        best = (
            "no set yet"
            if progress.best is None
            else f"best {shortened(written(progress.best, progress.unit), 16)}"
        )
        if progress.guesses:
            tried, total = progress.guesses
            self.share, self.words = tried / total, f"{tried:,} of {wording.guesses(total)}; {best}"
        else:
            bound = shortened(written(progress.bound, progress.unit), 16)
            self.words = f"{self.label}: {best}, bound {bound}"


class Jobs:
    """One tab's jobs. This class works each to its end, as an export needs; subclasses do not wait."""

    _asks_first = False

    def __init__(self) -> None:
        self._jobs: dict[tuple[str, Hashable], Job[Any]] = {}  # the latest to be asked for comes last
        self._again: dict[str, Any] = {}  # for the slots that are to be run again, what each had found
        self._memory: dict[str, tuple[object, Any]] = {}
        self.on_screen: dict[Job[Any], object] = {}  # each with its state when the screen asked for it

    def run(
        self,
        slot: str,
        key: Hashable,
        work: Callable[[Job[T]], T],
        label: str = "Solving",
        *,
        seconds: float | None = None,
        patience: float = 0.4,
        lasting: bool = False,
        warning: Callable[[], str] = str,
    ) -> Job[T]:
        """Return the job. A new one gets `patience` seconds to finish before the screen is drawn without it.

        Progress is shown under `label`, unless that is empty. A `lasting` job goes on in other views.
        If `warning()` says anything, such as how long it may take, the job waits for `start`.
        """
        job = self._jobs.pop((slot, key), None)
        self._end(lambda other: other.slot == slot)
        if job is None:
            job = Job(slot, work, label, seconds)
            asks = self._asks_first and slot not in self._again
            job.lasting, job.warning = lasting, warning() if asks else ""
            job.earlier = self._again.pop(slot, None)
            if not job.warning:
                self.start(job, patience)
        self._jobs[slot, key] = job
        self.on_screen.setdefault(job, job.state)
        return job

    def start(self, job: Job[Any], patience: float = 0) -> None:
        job.run()

    def forget(self, job: Job[Any]) -> None:
        """Have the next request for this job start it again."""
        job.cancel()
        self._jobs = {name: other for name, other in self._jobs.items() if other is not job}

    def again(self, job: Job[Any]) -> None:
        """Have the next screen run this job again at once. What it had found stays until then."""
        self.forget(job)
        with suppress(Exception):  # it had found nothing
            self._again[job.slot] = job.value

    def end(self, slot: str) -> None:
        self._end(lambda job: job.slot == slot)

    def remembered(self, slot: str, key: object, make: Callable[[], T]) -> T:
        """Cache quick work: return `make()`, which is called again only when the slot's key changes."""
        if slot not in self._memory or self._memory[slot][0] != key:
            self._memory[slot] = (key, make())
        value: T = self._memory[slot][1]
        return value

    @property
    def running(self) -> list[Job[Any]]:
        return [job for job in self._jobs.values() if not job.done and not job.warning]

    @contextmanager
    def making_screen(self) -> Iterator[None]:
        """Wrap the making of a screen. Then stop the jobs that it did not ask for, and drop old results."""
        self.on_screen = {}
        yield
        self._again.clear()
        self._end(lambda job: not job.lasting and job not in self.on_screen)
        for job in [job for job in self._jobs.values() if job.warning and job not in self.on_screen]:
            self.forget(job)
        for stopped, most in ((False, _FINISHED_JOBS_KEPT), (True, _STOPPED_JOBS_KEPT)):
            for job in [job for job in self._jobs.values() if job.done and job.stopped == stopped][:-most]:
                self.forget(job)

    def _end(self, chosen: Callable[[Job[Any]], bool]) -> None:
        for job in filter(chosen, self.running):
            if not job.worth_keeping:
                self.forget(job)
            job.cancel()


class StoppableJobs(Jobs):
    """Each job is worked to its end, or until `stop`."""

    def __init__(self, stop: Stop) -> None:
        super().__init__()
        self._stop = stop

    def start(self, job: Job[Any], patience: float = 0) -> None:
        job.interrupted = self._stop
        job.run()


class ThreadJobs(Jobs):
    """Each job has a thread. All stop, and keep what they found, once `abandoned()` is true."""

    _asks_first = True

    def __init__(self) -> None:
        super().__init__()
        self.abandoned: Callable[[], bool] = lambda: False
        self._threads: list[threading.Thread] = []

    def start(self, job: Job[Any], patience: float = 0) -> None:
        rest_from = time.monotonic() + _WORTH_KEEPING_SECONDS

        def interrupted() -> bool:
            nonlocal rest_from
            if _making_screens and time.monotonic() > rest_from:
                time.sleep(_REST)  # all sessions share one interpreter, and screens come first
                rest_from = time.monotonic() + _TURN
            return self.abandoned()

        job.warning, job.interrupted = "", interrupted
        thread = threading.Thread(target=job.run, name="ssgviz-job", daemon=True)
        thread.start()
        thread.join(patience)
        self._threads = [*filter(threading.Thread.is_alive, self._threads), thread]

    def wait(self, seconds: float) -> None:
        """Wait for each job that is under way, for up to `seconds`."""
        for thread in self._threads:
            thread.join(seconds)


class QueuedJobs(Jobs):
    """For a Python with no threads. A job that outlasts its patience waits until the shell calls `work`."""

    _asks_first = True
    _interrupted: Job[Any] | None = None

    def start(self, job: Job[Any], patience: float = 0) -> None:
        job.warning = ""
        if patience:
            job.interrupted = lambda: job.age > patience
            job.run()
            if job.stopped:
                job.reset()

    def work(self, interrupted: Callable[[], bool]) -> None:
        """Run the first waiting job, which polls `interrupted`."""
        job = self.running[0]
        job.interrupted = interrupted
        job.run()
        self._interrupted = job if job.stopped and not job.worth_keeping else None

    def keep_interrupted(self) -> None:
        """Note that the last job was interrupted on purpose."""
        self._interrupted = None

    def resume_interrupted(self) -> None:
        """Start again a job that some other action interrupted before it had got far."""
        if self._interrupted:
            self._interrupted.reset()
        self._interrupted = None
