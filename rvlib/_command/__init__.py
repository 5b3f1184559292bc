"""The `rvlib` command. It stands outside `rvlib.course`, to work without the course extra."""

import argparse
import sys
from pathlib import Path

from rvlib import __version__, _extras
from rvlib._command import copies, lab

_FOLDER = "rvlib-course"
_OWN_OPTIONS = ("--no-solutions", "-h", "--help")


def main(arguments: list[str] | None = None) -> int:
    own, for_jupyter = _split(sys.argv[1:] if arguments is None else arguments)
    options = _parser().parse_args(own)
    folder = options.folder.expanduser()
    try:
        if options.command == "lab":
            _extras.require_course("rvlib lab", "jupyterlab", "ipywidgets", "matplotlib")
        print(copies.copy_course(folder, solutions=not options.no_solutions), flush=True)
    except (ModuleNotFoundError, ValueError) as error:
        return _fail(str(error))
    except OSError as error:
        return _fail(f"cannot write {error.filename or folder}: {error.strerror}")
    if options.command == "lab":
        lab.launch(folder, copies.START_PAGE, for_jupyter)
    return 0


def _split(words: list[str]) -> tuple[list[str], list[str]]:
    """From the first option that is not ours, all is Jupyter's, so `--port 9000` is no folder."""
    foreign = [k for k, word in enumerate(words) if word[:1] == "-" and word not in _OWN_OPTIONS]
    if words[:1] != ["lab"] or not foreign:
        return words, []
    rest = words[foreign[0] :]
    own = [word for word in rest if word in _OWN_OPTIONS]
    return words[: foreign[0]] + own, [word for word in rest if word not in own]


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="rvlib", description="A course in earthquake random vibration.", allow_abbrev=False
    )
    parser.add_argument("--version", action="version", version=f"rvlib {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    never = "A file that is already there is never overwritten."
    opener = commands.add_parser(
        "lab",
        help="copy the notebooks to a folder, and open them in JupyterLab",
        description=f"Copy the notebooks to a folder, and open them in JupyterLab. {never}",
        epilog="Further options go to JupyterLab, after DIR: rvlib lab DIR --no-browser",
    )
    opener.add_argument(
        "folder", metavar="DIR", type=Path, nargs="?", default=_FOLDER, help=f"default: {_FOLDER}"
    )
    copier = commands.add_parser(
        "copy",
        help="copy the notebooks to a folder",
        description=f"Copy the notebooks to a folder. {never}",
        allow_abbrev=False,
    )
    copier.add_argument("folder", metavar="DIR", type=Path, help="made if it is missing")
    for command in (opener, copier):
        command.add_argument(
            "--no-solutions",
            action="store_true",
            help="leave out the worked solutions; the exercises still check themselves",
        )
    return parser


def _fail(message: str) -> int:
    print(f"rvlib: {message}", file=sys.stderr)
    return 1
