"""Set up and run the course. Needs only Python 3.11 or newer.

python run.py [JupyterLab options]     open the course in JupyterLab
python run.py test [pytest options]    run the tests, the docstring examples and the notebooks
python run.py book [build options]     build the book into _build/html
"""

import csv
import hashlib
import os
import shutil
import signal
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
LAB = (
    "import sys; from rvlib._command.lab import launch; "
    "launch('.', 'notebooks/00-start-here.ipynb', sys.argv[1:])"
)
SITE = "Lib/site-packages" if os.name == "nt" else "lib/*/site-packages"
UNFINISHED = "unfinished"
# Outside a real environment, pip would install into the system's Python.
USABLE = "import sys; sys.exit(sys.prefix == sys.base_prefix or sys.version_info < (3, 11))"


def environment_python(root: Path) -> Path:
    return root / ".venv" / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def fingerprint(root: Path) -> str:
    """Identify what is installed, and where: a moved environment points at its old folder."""
    wanted = b"".join((root / name).read_bytes() for name in ("requirements.txt", "pyproject.toml"))
    return f"{root}\n{hashlib.sha256(wanted).hexdigest()}"


def install(root: Path) -> None:
    """Bring .venv up to date, keeping whatever else was installed into it."""
    folder, python = root / ".venv", environment_python(root)
    stamp = folder / "rvlib-installed.txt"
    state = stamp.read_text(encoding="utf-8", errors="replace") if stamp.exists() else ""
    wanted = fingerprint(root)
    if state == wanted and python.exists():
        return
    moved = "\n" in state and not state.startswith(f"{root}\n")
    running_inside = Path(sys.prefix).resolve() == folder.resolve()
    if not running_inside and (moved or not works([str(python), "-c", USABLE])):
        again = " again, since it was moved or no longer runs" if folder.exists() else ""
        print(f"Creating the environment in .venv{again} ...", flush=True)
        venv.create(folder, clear=True, symlinks=os.name != "nt")
    stamp.write_text(f"{root}\n{UNFINISHED}", encoding="utf-8")
    forget_partial_packages(folder)
    has_pip = any(folder.glob(f"{SITE}/pip-*.dist-info"))
    if not has_pip and not works([str(python), "-m", "ensurepip", "--default-pip"]):
        sys.exit(
            "Could not put pip into .venv. On Debian or Ubuntu, install python3-venv; "
            "elsewhere, delete .venv. Then run this command again."
        )
    print("Installing requirements.txt. The first time, this takes a few minutes ...", flush=True)
    pip = [str(python), "-m", "pip", "install", "--disable-pip-version-check"]
    if subprocess.call([*pip, "-r", "requirements.txt"], cwd=root):
        sys.exit("The install failed; pip's reason is above. Mend it and run this command again.")
    stamp.write_text(wanted, encoding="utf-8")


def forget_partial_packages(folder: Path) -> None:
    """pip trusts a half-unpacked package, but installs it again once its metadata is gone."""
    for metadata in list(folder.glob(f"{SITE}/*.dist-info")):
        if not is_whole(metadata):
            shutil.rmtree(metadata)


def is_whole(metadata: Path) -> bool:
    # pip writes INSTALLER after the package's own files.
    if not ((metadata / "INSTALLER").exists() and (metadata / "RECORD").exists()):
        return False
    rows = csv.reader((metadata / "RECORD").read_text(encoding="utf-8").splitlines())
    files = (row[0] for row in rows if row and not row[0].endswith(".pyc"))
    return all((metadata.parent / file).exists() for file in files)


def works(command: list[str]) -> bool:
    try:
        return subprocess.run(command, capture_output=True).returncode == 0
    except OSError:
        return False


def is_notebook(word: str) -> bool:
    return word.endswith(".ipynb") and os.path.isfile(ROOT / word)


def command(arguments: list[str]) -> list[str]:
    """Return what follows `python` for the user's arguments."""
    task, extra = arguments[:1], arguments[1:]
    if task == ["test"]:
        # A notebook's cells must run in order, in one worker.
        return [
            "-m",
            "pytest",
            "--numprocesses=auto",
            "--maxprocesses=4",
            "--dist=loadfile",
            *extra,
        ]
    if task == ["book"]:
        # Without --all, a change in rvlib would re-run no notebook.
        build = ["build", ".", "--all", "--warningiserror", "--keep-going"]
        return ["-c", "from jupyter_book.cli.main import main; main()", *build, *extra]
    if task and not task[0].startswith("-") and not is_notebook(task[0]):
        sys.exit(f"{task[0]!r} is neither a command nor a notebook.\n\n{__doc__}")
    return ["-c", LAB, *arguments]


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"rvlib needs Python 3.11 or newer, and this is {sys.version.split()[0]}.")
    if arguments[:1] in (["-h"], ["--help"]):
        print(__doc__)
        return 0
    python = environment_python(ROOT)
    words = [str(python), *command(arguments)]
    try:
        install(ROOT)
    except KeyboardInterrupt:
        sys.exit("\nInterrupted. Run the same command to finish the install.")
    except OSError as error:
        sys.exit(f"Could not set up .venv: {error}")
    os.chdir(ROOT)
    os.environ["PATH"] = f"{python.parent}{os.pathsep}{os.environ.get('PATH', '')}"
    if os.name != "nt":
        os.execv(python, words)
    # Windows cannot hand the process over, so leave Ctrl-C to the child and wait for it.
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(words)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
