"""Finding room for the notes of a panel."""

from collections.abc import Sequence

from symctl.engine.figures import Note, Side
from symctl.render.figures import geometry
from symctl.render.figures.scene import GAP, SMALL, TINY, Say, Sheet, Text, direction, extent

_SIDES: tuple[Side, ...] = (
    "above right", "right", "above left", "left", "below right", "below left", "above", "below",
)  # fmt: skip
_NUDGES = (1, 6, 12)  # points by which a note may stand off from its place
_SOLID = 12  # the cost of covering a marker or other text, beside 1 for two points of a curve


def placed(notes: Sequence[tuple[complex, Note]], sheet: Sheet, say: Say) -> list[Text]:
    """Each note on the side where it hides least and stays in the frame."""
    corner = complex(sheet.width, sheet.height)
    ink = [
        (point, max(pen.width**2, 0.5))
        for pen, path in sheet.strokes
        if pen.colour != "pale"
        for point in geometry.dotted(path, 2)
    ]
    spots = [p + d for *_, points in sheet.marks for p in points for d in (0, 2.5, -2.5, 2.5j, -2.5j)]
    ink += [(point, _SOLID) for point in spots + [path[0] for _, path in sheet.heads]]
    texts = []
    for at, note in sorted(notes, key=lambda pair: pair[1].faint):
        size = TINY if note.faint else SMALL
        half = extent(note.text, size, say) / 2
        near = [(point, cost) for point, cost in ink if abs(point - at) < 2 * abs(half) + 25]
        options = []
        for side in (note.side,) if note.side else _SIDES:
            way = direction(side)
            for nudge in (0,) if note.side else _NUDGES:
                reach = complex(way.real * half.real, way.imag * half.imag)
                centre = at + way * (GAP + nudge) + reach
                cost = sum(
                    c for p, c in near if geometry.inside(p - centre + half + 1 + 1j, 2 * half + 2 + 2j)
                )
                cost += 1000 * sum(not geometry.inside(centre + d, corner) for d in (half, -half))
                # On a narrow page the panel shrinks and its type does not.
                cost += 15 * (not 0 < (at + 1.45 * (centre - at + reach)).real < sheet.width)
                options.append(
                    (cost + nudge / 5, centre, Text(at + way * nudge, note.text, side, size, note.faint))
                )
        cost, centre, text = min(options, key=lambda option: option[0])
        if not note.faint or cost < 3:
            texts.append(text)
            for lift in (-half.imag, 0, half.imag):
                line = [centre + complex(end, lift) for end in (-half.real, half.real)]
                ink += [(point, _SOLID) for point in geometry.dotted(line, 4)]
    return texts
