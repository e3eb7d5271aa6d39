import bz2
from contextlib import closing

import numpy as np
import pytest

from radklim_plugin.core.model.grids import Window
from radklim_plugin.core.model.timeline import Status
from radklim_plugin.core.questions.opening import open_input
from radklim_plugin.core.reading.index_parts import UNREAD
from radklim_plugin.core.reading.one_pass import Reducer
from radklim_plugin.core.reading.player import Player
from radklim_plugin.core.reading.selection import Selection
from support import MISSING, T0, at, grid, gz, member, minute, run, steps, tar, write, zipped


def shown(player, index):
    step = player.step_at(minute(T0) + 5 * index + 2)
    assert step.start == minute(T0) + 5 * index
    return step.status.name if step.frame is None else int(step.frame.words[0, 7, 7])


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
            "ABSENT",
            1,
            "ABSENT",
            "DAMAGED",
            "CONFLICT",
            5,
        ]
        assert len(player.warnings) == 2


def test_named_archives_are_read_only_when_needed_and_memory_is_bounded(tmp_path, monkeypatch):
    monkeypatch.setattr("radklim_plugin.core.reading.index._INDEX_MEMORY", 1)
    days = [(f"YW2017.002_202107{14 + day}.tar.gz", gz(tar(steps([day + 1] * 2, 288 * day)))) for day in range(6)]
    with closing(Player(open_input([write(tmp_path / "YW2017.002_202107.tar", tar(days))]))) as player:
        assert shown(player, 0) == 1
        overview = player.overview()
        assert (overview.start, len(overview.status)) == (minute(T0), 6 * 288)
        assert (overview.status[2 * 288 :] == UNREAD).all()
        assert [shown(player, 288 * day + 1) for day in (1, 2, 3, 4, 5, 0)] == [2, 3, 4, 5, 6, 1]
        player.wait(parts=[0, 1])
        assert sum(part.entries is not None for part in player.parts) <= 3


def test_steps_in_order_and_backwards_in_an_archive_with_checkpoints(tmp_path):
    noise = np.random.default_rng(2).integers(0, 9, (1100, 900), np.uint16) * (np.arange(900) < 200)
    members = [member(at(5 * index), np.roll(noise, index, 0) + 10 * index) for index in range(24)]
    with closing(Player(open_input([write(tmp_path / "a", gz(tar(members)))]))) as player:
        for index in [*range(24), *range(10, -1, -1), 12, 13]:
            words = player.step_at(minute(T0) + 5 * index).frame.words[0]
            np.testing.assert_array_equal(words, np.roll(noise, index, 0) + 10 * index)


@pytest.mark.parametrize("seed", range(12))
def test_the_player_and_the_pass_see_the_same_timeline(tmp_path, seed):
    random, product = np.random.default_rng(seed), ("YW", "RW")[seed % 2]
    # Ten-minute RW overlaps, so most of those stamps are off the chain.
    stamps = [at(5 * n) for n in range(8)] if product == "YW" else [at(20 + 30 * n) for n in range(10)]
    for archive in ("a", "b", "c"):
        members = [
            member(stamp, grid(random.choice([1, 1, 1, 2, MISSING])), product, None)
            for stamp in random.permutation(stamps)[:4]
        ]
        members += [member(stamps[3], grid(1), product, None), member(random.choice(stamps), None, "SF", None)]
        cut = [random.integers(4), 5]
        members = [(name, data[:999] if index in cut else data) for index, (name, data) in enumerate(members)]
        packed = bytearray(gz(tar(members)))
        packed[-6] ^= archive == "c" and seed % 3 == 0  # the checksum
        write(tmp_path / archive, packed)

    class Values(Reducer):
        window = Window(7, 7, 1, 1)

        def __init__(self, scope):
            self.by_slot = {}

        def add(self, slot, words):
            self.by_slot[slot] = int(words.item())

    values, timeline = run(tmp_path, Values, product=product)
    with closing(Player(open_input([tmp_path], Selection(product=product)))) as player:
        _, overview = player.opening()
        assert (overview.start, overview.end) == (timeline.start, timeline.end)
        for slot, status in enumerate(timeline.status, timeline.first):
            step = player.step_at(timeline.axis.start(slot))
            assert step.status == status
            assert values.by_slot.get(slot) == (step.frame.words[0, 7, 7] if status == Status.OK else None)
