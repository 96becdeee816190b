"""Running and timing programs, for the benchmarks."""

import os
import tempfile
import time
import timeit
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

RELEASE = Path(__file__).resolve().parent.parent / "target" / "release"
FOLDER = tempfile.TemporaryDirectory()
Command = Sequence[object]
LEAST_ROUNDS, SECONDS_PER_JOB, SHORTEST_TURN, LONGEST_TURN = 3, 1.0, 0.1, 1.5


@dataclass
class Run:
    seconds: float
    lines: list[str]


def scratch(name: str, content: bytes) -> Path:
    path = Path(FOLDER.name) / name
    path.write_bytes(content)
    return path


def listed(name: str, terms: list[int]) -> Path:
    return scratch(name, "".join(f"{term}\n" for term in terms).encode())


def random_file(size: int) -> Path:
    return scratch(f"random-{size}", os.urandom(size))


def run(command: Command, backend: str | None = None, quiet: bool = False) -> Run:
    """The wall time of a whole command. Its output goes to a file, or nowhere."""
    environment = {**os.environ, **({"LINCOMP_BACKEND": backend} if backend else {})}
    with open(os.devnull, "wb+") if quiet else tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        words = list(map(str, command))
        streams = [(os.POSIX_SPAWN_DUP2, output.fileno(), 1), (os.POSIX_SPAWN_DUP2, errors.fileno(), 2)]
        start = time.perf_counter()
        _, status = os.waitpid(os.posix_spawnp(words[0], words, environment, file_actions=streams), 0)
        seconds = time.perf_counter() - start
        if os.waitstatus_to_exitcode(status) not in (0, 1):
            errors.seek(0)
            raise SystemExit(f"{command} failed: {errors.read().decode()}")
        output.seek(0)
        return Run(seconds, output.read().decode().splitlines())


Job = Callable[[], Run]


def together(*jobs: Job) -> list[Run]:
    """Each job's best time, over rounds in which they take turns, since a shared machine has long slow spells.

    A short job repeats until its turn is about as long as the others'.
    """
    attempts: list[list[Run]] = [[] for _ in jobs]
    start = time.perf_counter()
    turn = SHORTEST_TURN
    rounds = 0
    while rounds < LEAST_ROUNDS or time.perf_counter() - start < SECONDS_PER_JOB * len(jobs):
        for job, runs in zip(jobs, attempts, strict=True):
            began = time.perf_counter()
            runs.append(job())
            turn = min(max(turn, runs[-1].seconds), LONGEST_TURN)
            while time.perf_counter() - began < 0.7 * turn:
                runs.append(job())
            runs[:] = [min(runs, key=lambda run: run.seconds)]
        rounds += 1
    return [runs[0] for runs in attempts]


def lincomp(*arguments: object, threads: int = 1, backend: str | None = None, quiet: bool = False) -> Job:
    return lambda: run([RELEASE / "lincomp", *arguments, "--threads", threads], backend, quiet)


def side_by_side(*arguments: object) -> Job:
    """Two separate runs of lincomp at once, each on one thread."""
    command = ["sh", "-c", '"$@" & "$@"; wait', "sh", RELEASE / "lincomp", *arguments, "--threads", 1]
    return lambda: run(command, quiet=True)


def self_timed(program: str, *arguments: object) -> Job:
    """For a program whose first line is its own timing."""

    def attempt() -> Run:
        first, *rest = run([RELEASE / program, *arguments]).lines
        return Run(float(first), rest)

    return attempt


def in_process(work: Callable[[], object], calls: int = 1) -> Job:
    """The time of one of the calls that `work` makes."""
    return lambda: Run(timeit.timeit(work, number=1) / calls, [])


def peak_bytes(*arguments: object, feed: str = "true") -> int:
    """The peak resident memory of lincomp on one thread, or as the arguments say, reading from a shell command."""
    report = Path(FOLDER.name) / "memory"
    threads = [] if "--threads" in arguments else ["--threads", 1]
    timed = ["/usr/bin/time", "-qo", report, "-f", "%M", RELEASE / "lincomp", *arguments, *threads]
    run(["sh", "-c", f'{feed} | "$@"', "sh", *timed], quiet=True)
    return 1024 * int(report.read_text())


def duration(seconds: float) -> str:
    scale, unit = (1, "s") if seconds >= 1 else (1e3, "ms") if seconds >= 1e-3 else (1e6, "us")
    return f"{seconds * scale:.3g} {unit}" if seconds < 999 else f"{seconds:,.0f} s"


def row(work: str, ours: str, other: str, figure: float, unit: str) -> None:
    shown = f"{figure:.0f}" if figure >= 100 else f"{figure:.3g}"
    print(f"| {work} | {ours} | {other} | {shown}{unit} |", flush=True)


def faster(work: str, ours: Run, peer: str, theirs: Run) -> None:
    row(work, duration(ours.seconds), f"{peer} {duration(theirs.seconds)}", theirs.seconds / ours.seconds, "x as fast")


def slower(work: str, ours: Run, base: str, theirs: Run) -> None:
    row(work, duration(ours.seconds), f"{base} {duration(theirs.seconds)}", ours.seconds / theirs.seconds, "x the time")


def require(holds: bool, what: str) -> None:
    if not holds:
        raise SystemExit(f"the answers differ: {what}")
