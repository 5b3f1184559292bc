"""Open a folder in JupyterLab, for `rvlib lab` and for `python run.py`."""

import os
import sys
from pathlib import Path


def launch(folder: str | Path, start_page: str, extra: list[str]) -> None:
    from jupyterlab.labapp import main

    os.chdir(folder)
    # Jupyter reads sys.argv in more than one place.
    sys.argv = ["jupyter-lab", *lab_arguments(start_page, extra)]
    main()


def lab_arguments(start_page: str, extra: list[str]) -> list[str]:
    """Jupyter refuses an option given twice, so each default yields to the user's own."""
    defaults = {
        "ip": "--ServerApp.ip=127.0.0.1",
        "default_url": f"--LabApp.default_url=/lab/tree/{start_page}",
    }
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        defaults["allow_root"] = "--allow-root"
    given = {word.split("=")[0].split(".")[-1].lstrip("-").replace("-", "_") for word in extra}
    # A file or folder to open moves Jupyter's root, and the start page's address with it.
    opens_file = any(word.endswith(".ipynb") and os.path.isfile(word) for word in extra)
    if given & {"notebook_dir", "root_dir"} or opens_file:
        del defaults["default_url"]
    return [option for name, option in defaults.items() if name not in given] + extra
