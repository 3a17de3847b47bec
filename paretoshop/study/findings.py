"""What a study shows, in sentences."""

from __future__ import annotations

from ..model.explaining.wording import counted
from .analysis import Analysis, Group
from .statistics import Comparison

UNEQUAL = 2  # times the search time


def verdict(analysis: Analysis) -> str:
    """What the tests show for the headline indicator, in each group of contenders."""
    groups = [group for group in analysis.groups if len(group.contenders) > 1]
    if not groups:
        return "There is one recipe, so nothing is compared."
    return "\n".join(_scope(analysis, group) + _finding(analysis.headline, group) for group in groups)


def _scope(analysis: Analysis, group: Group) -> str:
    if len(analysis.groups) == 1:
        return ""
    left_out = [name for name in analysis.contenders if name not in group.contenders]
    shops = "all shops" if group.shops == analysis.shops else f"the {counted(len(group.shops), 'shop')} in common"
    return f"On {shops}{', without ' * bool(left_out)}{'; '.join(left_out)}. "


def _finding(indicator: str, group: Group) -> str:
    names, comparison = group.contenders, group.comparisons[indicator]
    if not comparison.is_conclusive:
        return (
            f"Too few runs to conclude: {len(names)} contenders need {comparison.needed} paired runs each, "
            f"and there are {comparison.blocks}. Add seeds or shops."
        )
    best = int(comparison.ranks.argmin())
    beaten = [names[pair.worse] for pair in comparison.pairs if pair.differs and pair.better == best]
    finding = f"is significantly better than {'; '.join(beaten)}" if beaten else "is not shown to differ from any other"
    return f"By {indicator}, {names[best]} ranks first and {finding}. {_blocks(comparison)}"


def _blocks(comparison: Comparison) -> str:
    if comparison.by_shop:
        return f"The tests pair {comparison.blocks} shops, each as its mean over seeds."
    return (
        f"With under {comparison.needed} shops the tests pair {comparison.blocks} runs, and speak only of these shops."
    )


def search_seconds(analysis: Analysis, contender: str) -> list[float]:
    records = (record for (_, name, _), record in analysis.records.items() if name == contender)
    return [record["seconds"] for record in records if "seconds" in record]


def unequal_effort(analysis: Analysis) -> str:
    """A warning if equal iterations gave one recipe far more time than another."""
    times = {name: search_seconds(analysis, name) for name in analysis.study.recipes}
    means = sorted((sum(seconds) / len(seconds), name) for name, seconds in times.items() if seconds)
    if "iterations" not in analysis.study.options or not means or means[-1][0] <= UNEQUAL * max(means[0][0], 0.001):
        return ""
    (least, quickest), (most, slowest) = means[0], means[-1]
    return (
        f"Equal iterations were not equal effort: a run of {slowest} took {most:.3g} s, and one of {quickest} "
        f"{least:.3g} s. Give a time_limit to compare them at equal time."
    )
