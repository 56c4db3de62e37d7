"""Figures as SVG, PNG and PDF. matplotlib is imported only here, and only to draw."""

import html
import re
from collections.abc import Sequence
from pathlib import Path

from symctl import files
from symctl.engine.figures import Figure
from symctl.engine.steps import Phrase
from symctl.errors import SymctlError, unknown
from symctl.render.figures.scene import Say

_SUFFIXES = (".png", ".svg", ".pdf")
_POINTS_PER_EM = 9.5  # so that a figure's type is a little smaller than the page's


def svg(figure: Figure, say: Say) -> str:
    """One `<svg>` element that scales with the page's type. It has no ids and no style sheet."""
    from symctl.render.figures.canvas import drawn

    source = drawn([figure], say, "svg", captions=False).decode()
    width, height = map(float, re.findall(r'viewBox="0 0 (\S+) (\S+)"', source)[0])
    body = _self_contained(source[source.index(">", source.index("<svg")) + 1 :])
    name = f' aria-label="{html.escape(say(figure.caption, "text"))}"' if figure.caption else ""
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:.2f} {height:.2f}" role="img"{name} '
        f'style="width:{width / _POINTS_PER_EM:.1f}em;max-width:100%;height:auto" '
        f'stroke-linejoin="round">{body}'
    )


def _self_contained(body: str) -> str:
    """Each glyph and marker written out where it is used, since ids would collide on a page of figures."""
    body = re.sub(r"\s+", " ", re.sub(r"<metadata>.*?</metadata>|<!--.*?-->", "", body, flags=re.DOTALL))
    shapes = dict(re.findall(r'<path id="([^"]+)"([^>]*)/>', body))
    body = re.sub(r"<defs>.*?</defs>", "", body)

    def written_out(use: re.Match[str]) -> str:
        place = re.sub(r'x="(\S+)" y="(\S+)"', r'transform="translate(\1 \2)"', use[2])
        return f"<g{place}><path{shapes[use[1]]}/></g>"

    body = re.sub(r'<use xlink:href="#([^"]+)"([^>]*)/>', written_out, body)
    body = re.sub(r' id="[^"]*"', "", body)
    body = re.sub(r' d="[^"]*"', lambda path: re.sub(r" ?([MLQCz]) ?|(?<=\.\d\d)\d+", r"\1", path[0]), body)
    return body.replace("> <", "><").strip()


def save(figures: Sequence[Figure], path: Path | str, say: Say) -> None:
    """Write the figures, under each other with their captions, in the format that the suffix names."""
    path = Path(path)
    if path.suffix.lower() not in _SUFFIXES:
        raise unknown("kind of picture", path.suffix or path.name, _SUFFIXES)
    if not figures:
        raise SymctlError(f"there is no figure to write to {path}")
    refusals = [figure.built for figure in figures if isinstance(figure.built, Phrase)]
    if len(refusals) == len(figures):
        raise SymctlError(say(refusals[0], "text"))
    from symctl.render.figures.canvas import drawn

    files.write_whole(path, drawn(figures, say, path.suffix.lower()[1:], captions=True))
