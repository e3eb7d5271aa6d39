import errno
import os
import threading

import pytest

from radklim_plugin.core.base import files
from radklim_plugin.core.base.errors import RadklimError
from support import write


def held_open(monkeypatch, attempts):
    """Replacing fails so many times, as while a virus scanner on Windows has the file open."""
    failures, original = iter(range(attempts)), os.replace

    def replace_(source, target):
        if next(failures, None) is not None:
            raise PermissionError(errno.EACCES, "in use")
        original(source, target)

    monkeypatch.setattr(files, "RENAME_PAUSES", (0, 0, 0))
    monkeypatch.setattr(os, "replace", replace_)


def test_a_file_that_is_held_briefly_is_replaced(tmp_path, monkeypatch):
    held_open(monkeypatch, 3)
    files.write_file(str(write(tmp_path / "Größe.csv", b"old")), b"new")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"new"]


def test_finished_work_is_kept_when_the_file_stays_held(tmp_path, monkeypatch):
    held_open(monkeypatch, 99)
    with pytest.raises(RadklimError, match=r"holds the file open. The finished result is kept in .*a\.csv-new"):
        files.write_file(str(write(tmp_path / "a.csv", b"old")), b"new")
    assert (tmp_path / "a.csv").read_bytes() == b"old"
    assert (tmp_path / "a.csv-new" / "a.csv").read_bytes() == b"new"


def test_a_file_that_is_really_open_is_replaced_once_it_is_closed(tmp_path):
    path = write(tmp_path / "a.csv", b"old")
    with path.open("rb") as reader:
        timer = threading.Timer(0.3, reader.close)
        timer.start()
        files.write_file(str(path), b"new")
        timer.join()
    assert path.read_bytes() == b"new"


def test_a_lock_keeps_out_a_second_writer_until_it_is_released(tmp_path):
    lock = str(tmp_path / "lock")
    with files.only_writer(lock, "a"), pytest.raises(RadklimError, match="Another task"), files.only_writer(lock, "a"):
        pass
    with files.only_writer(lock, "a"):
        assert os.path.exists(lock)
