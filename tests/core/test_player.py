import bz2
from contextlib import closing

import numpy as np
import pytest

from radklim_plugin.core import survey
from radklim_plugin.core.player import Player
from radklim_plugin.core.timeline import Status
from radklim_plugin.raster.inputs import open_input
from support import MISSING, T0, gz, minute, steps, tar, write, zipped


def shown(player, index):
    step = player.step_at(minute(T0) + 5 * index + 2)
    assert step.start == minute(T0) + 5 * index
    return step.status if step.frame is None else int(step.frame.words[0, 7, 7])


@pytest.mark.parametrize(
    "pack", [gz, bz2.compress, lambda data: zipped([("a.tar", data)]), lambda data: zipped([("a", gz(data))])]
)
def test_any_step_in_any_order(tmp_path, pack):
    with closing(Player(open_input([write(tmp_path / "a", pack(tar(steps(range(1, 31)))))]))) as player:
        order = np.random.default_rng(1).permutation(30).tolist()
        assert [shown(player, index) for index in order] == [index + 1 for index in order]


def test_absent_damaged_conflicting_and_supplemented_steps(tmp_path):
    members = steps([1, None, 3, 4, MISSING])
    members[1] = members[1][0], members[1][1][:999]
    write(tmp_path / "YW2017.002_20210714.tar.gz", gz(tar(members)))
    write(tmp_path / "supplement", gz(tar(steps([1, None, None, 9, 5]))))
    with closing(Player(open_input([tmp_path]))) as player:
        assert [shown(player, index) for index in range(-1, 5)] == [
            Status.ABSENT,
            1,
            Status.ABSENT,
            Status.DAMAGED,
            Status.CONFLICT,
            5,
        ]
        assert len(player.warnings) == 2


def test_named_archives_are_read_only_when_needed_and_memory_is_bounded(tmp_path, monkeypatch):
    monkeypatch.setattr(survey, "_INDEX_MEMORY", 1)
    days = [(f"YW2017.002_202107{14 + day}.tar.gz", gz(tar(steps([day + 1] * 2, 288 * day)))) for day in range(6)]
    with closing(Player(open_input([write(tmp_path / "YW2017.002_202107.tar", tar(days))]))) as player:
        assert shown(player, 0) == 1
        overview = player.overview()
        assert (overview.start, len(overview.status)) == (minute(T0), 6 * 288)
        assert (overview.status[2 * 288 :] == survey.UNREAD).all()
        assert [shown(player, 288 * day + 1) for day in (1, 2, 3, 4, 5, 0)] == [2, 3, 4, 5, 6, 1]
        player.wait(parts=[0, 1])
        assert sum(part.entries is not None for part in player.parts) <= 3
