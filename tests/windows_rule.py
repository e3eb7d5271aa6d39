"""Windows's rule, on Linux: a file that this process has open can be neither deleted, renamed nor replaced."""

import os
import sys
from contextlib import suppress


def open_files():
    paths = set()
    for number in os.listdir("/proc/self/fd"):
        with suppress(OSError):
            paths.add(os.readlink(f"/proc/self/fd/{number}"))
    return paths


def open_below(folder):
    return sorted(path for path in open_files() if path.startswith(os.path.join(os.path.realpath(folder), "")))


def _refuse_if_open(path, folder_descriptor):
    folder = f"/proc/self/fd/{folder_descriptor}" if folder_descriptor not in (None, -1) else ""
    path = os.path.join(folder, os.fsdecode(path))
    if os.path.islink(path):
        return
    real = os.path.realpath(path)
    if open_below(real) if os.path.isdir(real) else real in open_files():
        raise PermissionError(13, "The process cannot access the file because it is in use", real)


def _audit(event, arguments):
    if event == "os.remove":
        _refuse_if_open(*arguments)
    elif event == "os.rename":
        source, target, source_folder, target_folder = arguments
        _refuse_if_open(source, source_folder)
        _refuse_if_open(target, target_folder)


def enforce():
    """From now on, for the whole process. Windows needs no help, and other systems have no /proc."""
    if sys.platform == "linux":
        sys.addaudithook(_audit)
