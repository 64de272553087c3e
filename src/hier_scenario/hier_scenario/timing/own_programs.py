"""Puts back the programs of the signals that SUMO is to run as the scenario has them."""

from collections.abc import Callable, Sequence
from copy import deepcopy
from xml.etree.ElementTree import Element

_SIGNAL_NAMED_BY = {"tlLogic": "id", "wautJunction": "junctionID"}


def signal_of(element: Element) -> str | None:
    """The signal whose program, or place in a time-of-day table, an element is."""
    return element.get(_SIGNAL_NAMED_BY[element.tag]) if element.tag in _SIGNAL_NAMED_BY else None


class OwnPrograms:
    """Make it before the programs are settled for the road map, and then `restore` them."""

    def __init__(
        self, net: Element, additionals: Sequence[Element], is_own: Callable[[str], bool]
    ) -> None:
        self._net = net
        names = {logic.get("id", "") for logic in net.iterfind("tlLogic")}
        self.signals = set(filter(is_own, names))
        self._before = {
            root: [deepcopy(each) if signal_of(each) in self.signals else each for each in root]
            for root in ((net, *additionals) if self.signals else ())
        }

    def restore(self) -> None:
        """What has been done to other signals stays."""
        for root, before in self._before.items():
            if root is self._net:
                first = next(n for n, each in enumerate(root) if each.tag == "tlLogic")
                root[:] = [each for each in root if signal_of(each) not in self.signals]
                root[first:first] = [each for each in before if signal_of(each) in self.signals]
            else:
                kept = set(root)
                root[:] = [e for e in before if e in kept or signal_of(e) in self.signals]
