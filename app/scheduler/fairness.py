"""Fair-share scheduling of runs on slots, with priority for repairs and preemption.

The dispatcher acts on these rules, and the pages simulate them to estimate a wait. Times are in
seconds from now, so those in the past are negative.
"""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

TURN_SECONDS = 60
"""The time slice: how long a job keeps its slots before it can be preempted."""
NEARLY_OVER_SECONDS = 10
"""A job with no more than this to go is left to finish."""


@dataclass(eq=False)
class Job:
    """An unfinished run, as the scheduler sees it."""

    ward: int
    is_repair: bool
    tasks: int
    seconds: float
    """The search time that it has left."""
    slots: int = 0
    """How many it holds; none while it waits."""
    turn_began: float = -math.inf
    has_begun: bool = False

    @property
    def tenant(self) -> tuple[int, bool]:
        """Whose share it counts against. A ward's repairs are kept apart from its searches."""
        return self.ward, self.is_repair


def spare_in_use(jobs: Iterable[Job], spare: int) -> int:
    return min(spare, sum(job.slots for job in jobs if job.is_repair))


class FairScheduler:
    """Shares `slots` among `jobs`, which it changes in place.

    The jobs are in the order of launch. `last_served` is when each tenant last held a slot.
    Repairs also have so many `spare` slots to themselves, and use those first.
    """

    def __init__(
        self,
        slots: int,
        jobs: list[Job],
        last_served: dict[tuple[int, bool], float],
        spare: int = 0,
    ) -> None:
        self.slots, self.jobs, self._spare = slots, jobs, spare
        self._last_served = last_served
        self._clock = 0.0

    def schedule(self) -> list[Job]:
        """Assign the free slots, preempting jobs whose turn is over. Return the jobs admitted."""
        admitted = []
        while waiting := [job for job in self.jobs if not job.slots]:
            first = self._next_in_turn(waiting)
            has_spare = first.is_repair and spare_in_use(self.jobs, self._spare) < self._spare
            if (free := self._free()) > 0 or has_spare:
                first.slots = min(first.tasks, max(1, free // len(waiting)))
                first.turn_began, first.has_begun = self._clock, True
                admitted.append(first)
            elif self._may_preempt(first) and (victim := self._job_to_preempt()):
                self._release(victim)
            else:
                break
        self._lend_spare_slots()
        return admitted

    def wait_of(self, job: Job) -> float:
        """Simulate until `job` has a slot, and return the seconds that pass.

        It supposes that every job uses all its time, and that no more arrive.
        """
        self.schedule()
        while not job.slots:
            self._move_to(self._next_change())
            self.schedule()
        return self._clock

    def _next_in_turn(self, waiting: list[Job]) -> Job:
        held = self._held()
        return min(waiting, key=lambda j: (not j.is_repair, held[j.ward], self._served(j)))

    def _may_preempt(self, job: Job) -> bool:
        if job.is_repair:
            return True
        # Else one newcomer would set every long job preempting the next.
        just_preempted = job.has_begun and self._served(job) + TURN_SECONDS > self._clock
        return not self._held()[job.ward] and not just_preempted

    def _job_to_preempt(self) -> Job | None:
        held, free = self._held(), self._free()
        preemptible = [
            job
            for job in self._running()
            if job.turn_began + TURN_SECONDS <= self._clock
            and job.seconds > NEARLY_OVER_SECONDS
            and free + job.slots > 0  # Not so if its worker has gone.
        ]
        return min(preemptible, key=lambda j: (-held[j.ward], j.turn_began), default=None)

    def _lend_spare_slots(self) -> None:
        for job in self._running():
            job.slots += max(0, min(self._free(), job.tasks - job.slots))

    def _release(self, job: Job) -> None:
        job.slots = 0
        self._last_served[job.tenant] = self._clock

    def _next_change(self) -> float:
        first_end = self._clock + min(job.seconds for job in self._running())
        turn_ends = [
            TURN_SECONDS + (job.turn_began if job.slots else self._served(job))
            for job in self.jobs
            if job.has_begun
        ]
        return min([first_end, *(moment for moment in turn_ends if moment > self._clock)])

    def _move_to(self, moment: float) -> None:
        before, self._clock = self._clock, moment
        for job in self._running():
            # Summed as in `_next_change`, so that the first to end comes to exactly nothing.
            job.seconds = before + job.seconds - moment
            if job.seconds <= 0:
                self._release(job)
                self.jobs.remove(job)

    def _running(self) -> list[Job]:
        return [job for job in self.jobs if job.slots]

    def _held(self) -> Counter[int]:
        """Count the slots that each ward holds."""
        return Counter(job.ward for job in self.jobs for _ in range(job.slots))

    def _free(self) -> int:
        held = sum(job.slots for job in self.jobs)
        return self.slots - held + spare_in_use(self.jobs, self._spare)

    def _served(self, job: Job) -> float:
        return self._last_served.get(job.tenant, -math.inf)
