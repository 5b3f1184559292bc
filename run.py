"""Set up and run the course. Needs only Python 3.11 or newer.

python run.py [JupyterLab options]     open the course in JupyterLab
python run.py test [pytest options]    run the tests, the docstring examples and the notebooks
python run.py book [build options]     build the book into _build/html
"""

import hashlib
import os
import signal
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
START_PAGE = "notebooks/00-start-here.ipynb"
UNFINISHED = "unfinished"


def environment_python(root: Path) -> Path:
    return root / ".venv" / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def fingerprint(root: Path) -> str:
    """Identify what is installed, and where: a moved environment points at its old folder."""
    wanted = b"".join((root / name).read_bytes() for name in ("requirements.txt", "pyproject.toml"))
    return f"{root}\n{hashlib.sha256(wanted).hexdigest()}"


def install(root: Path) -> None:
    """Bring .venv up to date. Its stamp is valid only once an install has run to its end."""
    folder, python = root / ".venv", environment_python(root)
    stamp = folder / "rvlib-installed.txt"
    state = stamp.read_text(encoding="utf-8") if stamp.exists() else None
    if state == fingerprint(root) and python.exists():
        return
    # pip trusts a half-unpacked package, so only a fresh start is sure to mend one.
    damaged = state is not None and not state.startswith(f"{root}\n")
    running_inside = Path(sys.prefix).resolve() == folder.resolve()
    if not running_inside and (damaged or not works([str(python), "-m", "pip", "--version"])):
        again = " again, since the last one is unfinished or was moved" if damaged else ""
        print(f"Creating the environment in .venv{again} ...", flush=True)
        try:
            venv.create(folder, clear=True, with_pip=True, symlinks=os.name != "nt")
        except (OSError, subprocess.CalledProcessError) as error:
            sys.exit(
                f"Could not create .venv: {error}\n"
                "On Debian or Ubuntu, install python3-venv. Then run this command again."
            )
    stamp.write_text(UNFINISHED, encoding="utf-8")
    print("Installing requirements.txt. The first time, this takes a few minutes ...", flush=True)
    pip = [str(python), "-m", "pip", "install", "--disable-pip-version-check"]
    if subprocess.call([*pip, "-r", "requirements.txt"], cwd=root):
        sys.exit("The install failed; pip's reason is above. Mend it and run this command again.")
    stamp.write_text(fingerprint(root), encoding="utf-8")


def works(command: list[str]) -> bool:
    try:
        return subprocess.run(command, capture_output=True).returncode == 0
    except OSError:
        return False


def lab_arguments(extra: list[str]) -> list[str]:
    """Jupyter refuses an option given twice, so each default yields to the user's own."""
    defaults = {
        "ip": "--ServerApp.ip=127.0.0.1",
        "default_url": f"--LabApp.default_url=/lab/tree/{START_PAGE}",
    }
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        defaults["allow_root"] = "--allow-root"
    given = {word.split("=")[0].split(".")[-1].lstrip("-").replace("-", "_") for word in extra}
    return [option for name, option in defaults.items() if name not in given] + extra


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
    if task and not task[0].startswith("-") and not (ROOT / task[0]).exists():
        sys.exit(f"{task[0]!r} is neither a command nor a file.\n\n{__doc__}")
    return ["-m", "jupyterlab", *lab_arguments(arguments)]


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
        sys.exit("\nInterrupted. Run the same command to start the install again.")
    os.chdir(ROOT)
    os.environ["PATH"] = f"{python.parent}{os.pathsep}{os.environ.get('PATH', '')}"
    if os.name != "nt":
        os.execv(python, words)
    # Windows cannot hand the process over, so leave Ctrl-C to the child and wait for it.
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(words)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
