"""From a sheet to its files."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor
from functools import partial
from pathlib import Path

from symctl import files
from symctl.errors import SymctlError
from symctl.render.writer import Settings
from symctl.sheets import loading
from symctl.sheets.papers import KINDS, Laid, Press
from symctl.sheets.sheet import Mistake, Problem, Values, refuse
from symctl.sheets.tables import as_csv
from symctl.sheets.variants import variants as choose_variants


def build(
    sheet: str | Path,
    folder: str | Path,
    *,
    format: str = "document",
    variants: int | None = None,
    seed: int = 0,
    pdf: bool = False,
    figures: bool = True,
    templates: str | Path | None = None,
    executor: Executor | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> list[Path]:
    """Write a sheet's questions and solutions, and return the files. Nothing is written if it has a mistake.

    Args:
        sheet: the TOML file.
        folder: where the files go.
        format: document, exam, beamer, latex, markdown, html, text, json or pdf.
        variants: how many different papers to make, with an answer key as CSV.
        seed: the same seed gives the same variants.
        pdf: typeset a document, an exam or slides.
        figures: whether to draw the figures.
        templates: a folder whose layouts and sentences override the built-in ones.
        executor: solves the problems in parallel.
        progress: is told how many problems are done, and of how many.
    """
    path, press = Path(sheet), Press(format, Settings(templates, figures))
    if pdf and format not in ("document", "exam", "beamer", "pdf"):
        raise SymctlError(f"the format {format} cannot be typeset as a PDF: use document, exam or beamer")
    loaded, mistakes = loading.load(path)
    each, done = executor.map if executor else map, dict.fromkeys((x.id for x in loaded.problems), 0)
    wanted = variants if isinstance(variants, int) else 1

    def make(problem: Problem, batch: Sequence[Values]) -> Iterator[Laid | Mistake | None]:
        done.update({x.id: wanted for x in loaded.problems if x.number < problem.number})
        for laid in each(partial(press.lay, problem), batch):
            done[problem.id] += isinstance(laid, Laid)
            if progress:
                progress(sum(done.values()), wanted * len(done))
            yield laid

    chosen, unsolved = choose_variants(loaded, None if mistakes else variants, seed, make)
    refuse(loaded.file, [*mistakes, *unsolved])
    contents: dict[str, str | bytes] = {}
    key: list[list[object]] = [["variant", "problem", "part", "values", "answer"]]
    for number, paper in enumerate(chosen, 1):
        stem = f"{path.stem}-{number:0{max(2, len(str(variants)))}}" if variants else path.stem
        for kind in KINDS:
            name = f"{stem}-{kind}.{'pdf' if pdf else press.suffix}"
            contents[name] = press.paper(loaded, [x.made for x in paper], kind, number if variants else None)
        for problem, (values, laid) in zip(loaded.problems, paper, strict=True):
            listed = ", ".join(f"{name} = {value}" for name, value in values.items())
            key += [[number, problem.id, part, listed, answer] for part, answer in laid.answers]
    if pdf or format == "pdf":
        from symctl.render.pdf import compile_pdf

        contents = dict(zip(contents, each(compile_pdf, map(str, contents.values())), strict=True))
    return _written(Path(folder), contents | ({f"{path.stem}-key.csv": as_csv(key)} if variants else {}))


def _written(folder: Path, contents: dict[str, str | bytes]) -> list[Path]:
    files.make_folder(folder)
    for name, content in contents.items():
        files.write_whole(folder / name, content)
    return [folder / name for name in contents]
