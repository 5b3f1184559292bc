"""Name the extra that a feature needs."""

from importlib.util import find_spec


def require_course(feature: str, *modules: str) -> None:
    if missing := [name for name in modules if find_spec(name) is None]:
        raise ModuleNotFoundError(
            f'{feature} needs the "course" extra, since {missing[0]} is not installed. Install '
            'rvlib again from the same folder, wheel or URL with it: pip install ".[course]", or '
            'pip install "rvlib[course] @ git+URL".',
            name=missing[0],
        )
