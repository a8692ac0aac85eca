"""Deal amounts out to holders that take exactly their sum, and split as few as possible."""

from collections.abc import Sequence
from decimal import Decimal

# For each try at a packing. Only a destination with dozens of lines of one product gets near it.
MOST_STEPS = 2_000


def deal(amounts: Sequence[Decimal], holders: Sequence[Decimal]) -> list[tuple[int, int, Decimal]]:
    """Each part: the place of its amount, that of its holder, and how much it is.

    If any k amounts fit whole, so do the k smallest. The others then fill the room that is left.
    """
    rising = sorted(range(len(amounts)), key=amounts.__getitem__)
    for count in range(len(amounts), -1, -1):
        whole = rising[:count][::-1]
        if (places := _packed([amounts[at] for at in whole], list(holders))) is not None:
            break
    parts = [(at, place, amounts[at]) for at, place in zip(whole, places or (), strict=True)]
    room = list(holders)
    for _, place, amount in parts:
        room[place] -= amount
    for at in rising[count:]:
        left = amounts[at]
        for place in sorted(range(len(room)), key=lambda place: -room[place]):
            if part := min(left, room[place]):
                parts.append((at, place, part))
                left, room[place] = left - part, room[place] - part
    return sorted(parts)


def _packed(falling: Sequence[Decimal], room: list[Decimal]) -> list[int] | None:
    """A holder for each amount, by a search that tries the tightest first. None if it finds no way."""

    def choices(amount: Decimal) -> list[int]:
        by_room = {room[place]: place for place in reversed(range(len(room))) if room[place] >= amount}
        return [by_room[each] for each in sorted(by_room, reverse=True)]

    places: list[int] = []
    untried: list[list[int]] = []
    for _ in range(MOST_STEPS + len(falling)):
        if len(places) == len(falling):
            return places
        if len(untried) == len(places):
            untried.append(choices(falling[len(places)]))
        if untried[-1]:
            places.append(untried[-1].pop())
            room[places[-1]] -= falling[len(places) - 1]
        elif places:
            untried.pop()
            room[places[-1]] += falling[len(places) - 1]
            places.pop()
        else:
            break
    return None
