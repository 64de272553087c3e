"""The figures that an experiment is asked to show."""

from collections.abc import Collection, Sequence

from hier_common.errors import InputError
from hier_common.settings import Settings
from hier_common.settings.validation import quoted, suggestion
from hier_common.summary_keys import CORRIDOR_FIGURES, SUMMARY_KEYS, metric_names
from hier_experiments.seeds import split_words

_EMISSIONS = ("fuel_kg", "co2_kg")


def checked_metrics(words: Sequence[str], cases: Collection[Settings]) -> list[str]:
    """The names in `--metrics`. A wrong one is refused now, rather than after the runs."""
    keys, known = split_words(words), list(metric_names())
    corridors = (corridor.name for case in cases for corridor in case.corridors)
    known += [f"corridors.{name}.{figure}" for name in corridors for figure in CORRIDOR_FIGURES]
    measured = any(case.sim.emissions for case in cases)
    for key in keys:
        if key not in known:
            is_table = any(entry.key == key for entry in SUMMARY_KEYS)
            cause = "is not a single number" if is_table else "is no key of the summary"
            hint = "." if is_table else suggestion(key, known) or "."
            raise InputError(f"--metrics: {quoted(key)} {cause}{hint} See: hier list metrics")
        if key.rpartition(".")[2] in _EMISSIONS and not measured:
            raise InputError(f"--metrics: {key} is measured only with --set sim.emissions=true")
    return keys
