"""An experiment's table, and which of the claims on it do not hold."""

from __future__ import annotations

from runner import Result

ROUND_OFF = 1e-12
HOUR = 3600


def row(result: Result) -> list[str]:
    summary, limiter, solver = (result.summary, result.summary["limiter"], result.summary["solver"])
    prefix = "" if solver.get("implicit_stages") else "low_order_"
    extrema = f"{summary['minimum'][result.field]:.3g} to {summary['maximum'][result.field]:.4g}"
    if result.field == "density":
        extrema += f"; {summary['minimum']['internal-energy']:.1g}"
    return [
        result.run.name,
        f"fails at t = {summary['time']:.2g}" if result.error is None else f"{result.error:.4f}",
        extrema,
        f"{summary['conservation_defect']:.0e}",
        str(summary["steps"])
        + (f" + {summary['retried_steps']}" if summary["retried_steps"] else ""),
        f"{limiter['passes'] / max(limiter['limited_stages'], 1):.1f}",
        f"{solver[prefix + 'unconverged_stages']} of {solver[prefix + 'implicit_stages']}"
        if solver
        else "",
        f"{summary['step_seconds']:.{2 if summary['step_seconds'] < 10 else 0}f}",
    ]


def table(results: list[Result]) -> str:
    extrema = "Density; least internal energy" if results[0].field == "density" else "u"
    head = ["Run", "L1", extrema, "Defect", "Steps", "Passes", "Unconverged", "Seconds"]
    lines = [f"| {' | '.join(cells)} |" for cells in (head, *map(row, results))]
    lines.insert(1, "|---" * len(head) + "|")
    return "\n".join(lines)


def broken_guarantees(results: list[Result], bounds: tuple[float, float] | None) -> list[str]:
    """These hold on any mesh."""
    faults = []
    for result in (each for each in results if each.run.is_limited):
        least, most = result.summary["minimum"], result.summary["maximum"]
        if bounds:
            is_admissible = (
                bounds[0] - ROUND_OFF <= least["u"] <= most["u"] <= bounds[1] + ROUND_OFF
            )
        else:
            is_admissible = least["density"] > 0 and least["internal-energy"] > 0
        for holds, fault in (
            (result.error is not None, "did not finish"),
            (is_admissible, "left the domain"),
            (result.summary["conservation_defect"] < ROUND_OFF, "is not conservative"),
        ):
            faults += [] if holds else [f"{result.run.name} {fault}"]
    return faults


def missed_targets(results: list[Result]) -> list[str]:
    """These are for the paper's meshes."""
    errors = {result.run.name: result.error for result in results if result.error is not None}
    misses = []
    for result in results:
        run = result.run
        for what, most in (
            (run.low_order, errors.get(run.low_order)),
            (run.paper, errors.get(run.paper)),
            ("its target", run.most_error),
        ):
            if most is not None and errors.get(run.name, 0) > most:
                misses.append(f"{run.name} has a larger error than {what}, {most:.4f}")
        if run.is_limited and result.summary["retried_steps"] > 0:
            misses.append(f"{run.name} took smaller steps than were asked for")
        if result.summary["step_seconds"] > HOUR:
            misses.append(f"{run.name} took over an hour")
    return misses


def implicit_seconds(results: list[Result]) -> tuple[float, float]:
    """Of the limited implicit runs, with the paper's settings and with Corral's defaults."""
    seconds = {result.run.name: result.summary["step_seconds"] for result in results}
    twins = [result.run for result in results if result.run.paper and result.is_implicit]
    return sum(seconds[run.paper] for run in twins), sum(seconds[run.name] for run in twins)
