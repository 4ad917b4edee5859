"""What is claimed of each experiment, and which claims Corral is known to miss."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from experiments import Experiment
from runner import Result

ROUND_OFF = 1e-12
SAME_ERROR = 0.02  # The relative difference up to which two errors count as the same.


@dataclass(frozen=True)
class Claim:
    run: str
    statement: str
    holds: bool
    ratio: float | None = None  # Of a comparison: the run's error over the most that is claimed.

    def __str__(self) -> str:
        measured = "" if self.ratio is None else f" (the ratio of errors is {self.ratio:.3f})"
        return f'"{self.run}" {self.statement}{measured}'


@dataclass(frozen=True)
class KnownMiss:
    """A claim that docs/validation.md reports as missed. It does not set the exit code."""

    experiment: str
    run: str
    statement: str
    reason: str
    most_ratio: float | None = None  # A comparison that misses by more than this is a new fault.

    def covers(self, experiment: Experiment, claim: Claim) -> bool:
        is_named = (self.experiment, self.run) == (experiment.name, claim.run)
        is_small = claim.ratio is None or claim.ratio <= (self.most_ratio or 1)
        return is_named and self.statement == claim.statement and is_small


FINISHES = "finishes"
BEATS_LOW_ORDER = "is more accurate than the LO scheme"
MATCHES_PAPER = "is as accurate as with the paper's settings"
KEEPS_STEP = "takes the steps that were asked for"

OTHER_SLOPES = "the default slope limiter is not the paper's superbee"
STALLS = "Newton's method stalls in some stages, whose steps are taken again at half the size"

KNOWN_MISSES = (
    KnownMiss(
        "riemann-fv", "Limited, explicit, CFL 1, defaults", MATCHES_PAPER, OTHER_SLOPES, 1.03
    ),
    KnownMiss("riemann-fv", "Limited, DIRK33, CFL 1, defaults", MATCHES_PAPER, OTHER_SLOPES, 1.03),
    KnownMiss("riemann-fv", "Limited, DIRK33, CFL 5, defaults", MATCHES_PAPER, OTHER_SLOPES, 1.12),
    KnownMiss(
        "riemann-dgsem",
        "Limited, CFL 1, defaults",
        MATCHES_PAPER,
        "the subcells that let every stage converge also smear the shocks a little",
        1.1,
    ),
    KnownMiss("kpp", "Limited", KEEPS_STEP, STALLS),
    KnownMiss(
        "kelvin-helmholtz",
        "Limited, defaults",
        MATCHES_PAPER,
        "the flow magnifies any difference, so the two errors differ by chance",
        1.1,
    ),
    KnownMiss(
        "kelvin-helmholtz", "HO", FINISHES, "the unlimited scheme does not stay positive here"
    ),
    KnownMiss(
        "kelvin-helmholtz",
        "HO, explicit",
        FINISHES,
        "the unlimited scheme does not stay positive at small steps either",
    ),
    KnownMiss(
        "diffraction",
        "Limited, CFL 10",
        BEATS_LOW_ORDER,
        "most stages do not converge, and the shock runs ahead and breaks up",
        1.6,
    ),
    KnownMiss("forward-step", "Limited, CFL 1", KEEPS_STEP, STALLS),
    KnownMiss("forward-step", "Limited, CFL 10", KEEPS_STEP, STALLS),
)


def is_admissible(result: Result, bounds: tuple[float, float] | None) -> bool:
    least, most = result.summary["minimum"], result.summary["maximum"]
    if bounds:
        return bool(bounds[0] - ROUND_OFF <= least["u"] <= most["u"] <= bounds[1] + ROUND_OFF)
    return bool(least["density"] > 0 and least["internal-energy"] > 0)


def claims_on_any_mesh(experiment: Experiment, result: Result) -> Iterator[Claim]:
    run = result.run
    has_finished = result.error is not None
    if run.must_fail:
        yield Claim(run.name, "fails", not has_finished)
    else:
        yield Claim(run.name, FINISHES, has_finished)
    yield Claim(run.name, "is conservative", result.summary["conservation_defect"] < ROUND_OFF)
    if run.is_limited:
        yield Claim(run.name, "stays admissible", is_admissible(result, experiment.bounds))
    elif experiment.bounds:
        yield Claim(run.name, "breaks the bounds", not is_admissible(result, experiment.bounds))


def claims_at_full_size(result: Result, errors: dict[str, float | None]) -> Iterator[Claim]:
    """A run that did not finish has no error to compare, and has missed that claim already."""
    run = result.run
    if run.is_limited:
        yield Claim(run.name, KEEPS_STEP, result.summary["retried_steps"] == 0)
    if result.error is None:
        return
    for statement, most in (
        (BEATS_LOW_ORDER, errors[run.low_order] if run.low_order else None),
        (MATCHES_PAPER, errors[run.paper] if run.paper else None),
        (f"has an error of at most {run.most_error}", run.most_error),
    ):
        if most is not None:
            yield Claim(run.name, statement, result.error <= most, result.error / most)
    if run.same_as and (other := errors[run.same_as]) is not None:
        ratio = result.error / other
        statement = f'has the error of "{run.same_as}"'
        yield Claim(run.name, statement, abs(ratio - 1) <= SAME_ERROR, ratio)


def claims(experiment: Experiment, results: list[Result], is_quick: bool) -> Iterator[Claim]:
    """Those on accuracy and on the step are made only for the paper's meshes."""
    errors = {result.run.name: result.error for result in results}
    for result in results:
        yield from claims_on_any_mesh(experiment, result)
        if not (is_quick and experiment.has_coarse_version):
            yield from claims_at_full_size(result, errors)


def known_miss(experiment: Experiment, claim: Claim) -> KnownMiss | None:
    return next((miss for miss in KNOWN_MISSES if miss.covers(experiment, claim)), None)
