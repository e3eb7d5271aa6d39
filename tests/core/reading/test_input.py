import bz2
import gzip
import os
import random
import tarfile
import zipfile

import pytest

from radklim_plugin.core.analysis.inventory import Inventory
from radklim_plugin.core.base.errors import Cancelled, RadklimError
from radklim_plugin.core.formats import readers
from radklim_plugin.core.reading.one_pass import Reducer
from support import (
    MISSING,
    T0,
    Log,
    at,
    composite,
    folder_of,
    grid,
    gz,
    member,
    mutations,
    real,
    run,
    steps,
    tar,
    total,
    write,
    zipped,
)

STEPS = steps([1, 2, 4, 8])
LITTER = [
    ("readme.txt", b"Hallo"),
    ("a.pdf", b"%PDF-1.4"),
    ("__MACOSX/._" + STEPS[0][0], b"\0\5\x16\7"),
    ("Thumbs.db", b"\1"),
]
PACKED = [(name + ".gz", gz(data)) for name, data in STEPS]


def statuses(paths, **options):
    reducer, timeline = run(paths, Inventory, **options)
    return [status.word for _, _, status, _ in reducer.rows(timeline)]


@pytest.fixture(params=["zlib", "default"])
def inflater(request, monkeypatch):
    monkeypatch.setenv("RADKLIM_INFLATER", request.param)


SHAPES = {
    "tar": lambda: tar(STEPS + LITTER),
    "tar.gz, reversed": lambda: gz(tar(STEPS[::-1])),
    "tar.bz2 of gz": lambda: bz2.compress(tar(PACKED)),
    "as DWD nests": lambda: tar([("b.tar.gz", gz(tar(STEPS[2:]))), ("a.tar.gz", gz(tar(STEPS[:2])))]),
    "zip": lambda: zipped(LITTER + STEPS),
    "stored zip of tar": lambda: zipped([("x", tar(PACKED))], zipfile.ZIP_STORED),
    "zip in zip in tar.gz": lambda: gz(tar([("z", zipped([("y", zipped(PACKED))]))])),
    "zip.gz": lambda: gz(zipped(PACKED)),
    "long names": lambda: tar([("ö" * 200 + "/" + name, data) for name, data in PACKED], format=tarfile.GNU_FORMAT),
    "several gzip streams": lambda: gz(tar(STEPS)[:99_999]) + gz(tar(STEPS)[99_999:]),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_archives_are_known_by_content(tmp_path, shape, inflater):
    counts, timeline = total(write(tmp_path / "Regen ü.dat", SHAPES[shape]()))
    assert (counts, timeline.count, timeline.warnings) == (15, 4, [])


def test_folders_with_subfolders_litter_and_a_loop(tmp_path):
    folder_of(tmp_path / "a" / "b", STEPS[:2])
    folder_of(tmp_path / "c", STEPS[2:] + LITTER[:2])
    (tmp_path / "a" / "loop").symlink_to(tmp_path)
    counts, timeline = total(tmp_path)
    assert (counts, timeline.warnings) == (15, [])


@pytest.mark.parametrize("pack", [tar, lambda members: gz(tar(members)), zipped])
@pytest.mark.parametrize(
    "spoil",
    [lambda data: data[:5000], lambda data: gz(data)[:900], lambda data: gz(data)[:-8] + bytes(8), lambda _: b""],
)
def test_a_damaged_member_costs_only_its_step(tmp_path, pack, spoil, inflater):
    path = write(tmp_path / "a", pack([STEPS[0], (STEPS[1][0], spoil(STEPS[1][1])), *STEPS[2:]]))
    counts, timeline = total(path)
    assert counts == 13
    assert STEPS[1][0] in timeline.warnings[0]
    assert statuses(path) == ["ok", "damaged", "ok", "ok"]


@pytest.mark.parametrize("pack", [tar, lambda members: gz(tar(members)), zipped])
def test_a_cut_off_download_costs_only_its_tail(tmp_path, pack, inflater):
    data = pack(STEPS)
    counts, timeline = total(write(tmp_path / "a", data[: len(data) * 5 // 8]))
    assert counts == 3
    assert "cut off" in " ".join(timeline.warnings)


def test_a_damaged_tar_entry_is_passed_over(tmp_path):
    data = bytearray(tar(PACKED))
    data[data.index(PACKED[1][0].encode())] ^= 1
    counts, timeline = total(write(tmp_path / "a", data))
    assert (counts, len(timeline.warnings)) == (13, 1)


def test_steps_under_a_failed_checksum_are_taken_back(tmp_path, inflater):
    data = tar([("bad.tar.gz", gz(tar(STEPS[:2]))[:-8] + bytes(8)), ("good.tar.gz", gz(tar(STEPS[2:])))])
    assert total(write(tmp_path / "a", data))[0] == 12
    assert statuses(tmp_path / "a") == ["damaged", "damaged", "ok", "ok"]


def test_limits(tmp_path):
    data = STEPS[0][1]
    for _ in range(12):
        data = gz(tar([("inner", data)]))
    with pytest.raises(RadklimError, match="nested more than 8"):
        total(write(tmp_path / "deep", data))
    entry = tarfile.TarInfo("huge")
    entry.size = 2**32
    with pytest.raises(RadklimError, match=r"With huge it holds more than 1024 MB"):
        total(write(tmp_path / "bomb", gz(entry.tobuf()) + gz(bytes(2**24)) * 256))


@pytest.mark.parametrize("threads", [1, 3])
def test_doubles_supplements_and_conflicts(tmp_path, threads):
    month = write(tmp_path / "YW2017.002_202107.tar", tar(steps([1, MISSING, 4, 8, None, MISSING])))
    supplement = write(tmp_path / "Supplement.tar.gz", gz(tar(steps([1, 2, 5, MISSING]))))
    for paths in ([month, supplement], [supplement, month, month]):
        counts, timeline = total(paths, threads=threads)
        assert (counts, timeline.absent) == (11, 2)
        assert "Supplement" in timeline.warnings[0]
        assert "202107.tar" in timeline.warnings[0]
        assert statuses(paths) == ["ok", "ok", "conflict", "ok", "absent", "ok"]


def operational(minutes, value, product="RW"):
    return member(at(minutes), grid(value, 900), product, "")


def test_overlapping_steps_use_one_chain(tmp_path):
    members = [operational(minutes, 1 if minutes % 60 == 50 else 100) for minutes in range(0, 130, 10)]
    counts, timeline = total(folder_of(tmp_path / "rw", members))
    assert (counts, timeline.count) == (2, 2)
    assert "hh:50" in timeline.warnings[0]
    members = [operational(hour * 60 + 50, hour, "SF") for hour in (4, 5, 6, 28, 29)]
    assert total(folder_of(tmp_path / "sf", members))[0] == 5 + 29
    assert total(folder_of(tmp_path / "other", members[:1] + members[3:4]))[0] == 4 + 28


def test_early_rw_at_minute_45_joins_later_rw(tmp_path):
    counts, timeline = total(folder_of(tmp_path, [operational(minutes, 1) for minutes in (45, 105, 170, 230)]))
    assert (counts, timeline.count, timeline.end - timeline.start) == (4, 4, 245)
    assert total(tmp_path, end="2021-07-14 01:45")[0] == 2


def test_mixed_input_is_refused_unless_chosen(tmp_path):
    folder_of(tmp_path, [*STEPS, operational(50, 7), member(at(50), grid(9), "RW")])
    with pytest.raises(RadklimError, match=r"mixes.*RADKLIM RW 2017.002.*RADOLAN RW"):
        total(tmp_path, product="rw")
    assert total(tmp_path, product="RW", run="Operational")[0] == 7
    assert total(tmp_path, end="2021-07-14 00:20")[0] == 15
    with pytest.raises(RadklimError, match=r"has only.*RADKLIM YW"):
        total(tmp_path, product="SF")


def test_periods(tmp_path):
    folder_of(tmp_path, STEPS)
    assert total(tmp_path, start="2021-07-14 00:05", end="14.07.2021 00:15")[0] == 6
    assert total(tmp_path, start="2021-07-14", end="2021-07-14")[1].absent == 284
    with pytest.raises(RadklimError, match="covers 2021-07-14 00:00–00:20 UTC"):
        total(tmp_path, start="2022-01-01")
    with pytest.raises(RadklimError, match="shorter than"):
        total(tmp_path, start="2021-07-14 00:04", end="2021-07-14 00:06")


def test_headers_beat_names(tmp_path):
    write(tmp_path / member(at(9000))[0], composite(T0, grid(3)))
    counts, timeline = total(tmp_path, start="2021-07-14", end="2021-07-14")
    assert counts == 3
    assert "disagree" in timeline.warnings[0]


def test_only_the_archives_of_the_period_are_opened(tmp_path, monkeypatch):
    days = [("YW2017.002_20210713.tar.gz", b"broken"), ("YW2017.002_20210714.tar.gz", gz(tar(STEPS)))]
    needed = write(tmp_path / "YW2017.002_202107.tar", tar(days))
    write(tmp_path / "YW2017.002_202106.tar", b"broken")
    opened, original = set(), readers.Address.open
    monkeypatch.setattr(
        readers.Address, "open", lambda address, tick: opened.add(address.path) or original(address, tick)
    )
    counts, timeline = total(tmp_path, start="2021-07-14", end="2021-07-14")
    assert (counts, timeline.warnings, opened) == (15, [], {str(needed)})


def test_cancel_stops_the_pass(tmp_path):
    path = write(tmp_path / "a", tar([(f"{n}", gz(tar(STEPS))) for n in range(1)] * 300))
    log = Log(cancel_at=1)
    with pytest.raises(Cancelled):
        total(path, monitor=log)
    assert log.fractions[0] < 0.9


def test_fuzzed_input_raises_only_our_errors(tmp_path, request):
    chance, outcomes = random.Random(request.config.getoption("--fuzz-seed")), set()
    small = PACKED[:2]
    seeds = [
        STEPS[0][1],
        small[0][1],
        tar(small),
        gz(tar(small)),
        zipped(small),
        bz2.compress(tar(small)),
        gz(zipped(small)),
    ]
    seeds += [tar([("ö" * 99, small[0][1])]), real("hdf5/*")[0].read_bytes()]
    seeds.append(
        b"ncols 900\nnrows 900\nxllcorner -523462\nyllcorner -4658645\ncellsize 1000\nNODATA_value -1\n"
        + b"0 " * 810_000
    )
    for _ in range(request.config.getoption("--fuzz-rounds")):
        try:
            run(write(tmp_path / "RW_20221018-0050.asc", mutations(chance.choice(seeds), chance)), Inventory)
            outcomes.add("read")
        except RadklimError as error:
            outcomes.add(error.template)
    assert len(outcomes) > 8


def test_a_damaged_archive_counts_as_damaged_for_the_span_of_its_name(tmp_path):
    write(tmp_path / "YW2017.002_20210713.tar.gz", b"<html>Not found</html>")
    write(tmp_path / "YW2017.002_20210714.tar.gz", gz(tar(STEPS)))
    assert statuses(tmp_path) == ["damaged"] * 288 + ["ok"] * 4


def test_a_name_without_a_run_does_not_decide_the_run(tmp_path):
    write(tmp_path / "YW202107.tar", tar(STEPS))
    assert total(tmp_path, run="2017.002", start="2021-07-14")[0] == 15


class Frames(Reducer):
    def __init__(self, scope):
        self.window, self.by_slot = scope.window, {}

    def add(self, slot, words):
        self.by_slot[slot] = words.copy()


def test_a_fuzzed_tar_gz_never_gives_a_wrong_step(tmp_path, pytestconfig, inflater):
    members = [(path.stem, gzip.decompress(path.read_bytes())) for path in real("radklim_yw/*")[:4]]
    days = [gzip.compress(tar(part), 6) for part in (members[:3], members[3:])]
    expected = run(write(tmp_path / "a", tar(zip("ab", days))), Frames)[0].by_slot
    chance, steps_read = random.Random(pytestconfig.getoption("fuzz_seed")), set()
    for round_ in range(pytestconfig.getoption("fuzz_rounds") // 4):
        data, where = bytearray(days[0]), chance.randrange(20, len(days[0]) - 600)
        if round_ % 3 == 0:
            data[where] ^= 1 << chance.randrange(8)
        elif round_ % 3 == 1:
            data[where : where + 512] = bytes(512)
        else:
            del data[where:]
        found = run(write(tmp_path / "a", tar(zip("ab", (data, days[1])))), Frames)[0].by_slot
        assert [slot for slot, words in found.items() if not (words == expected[slot]).all()] == [], (round_, where)
        steps_read.add(len(found))
    assert steps_read >= {1, 2, 3}  # some steps of the damaged day came through and were compared


def test_rubbish_too_long_to_reach_the_checksum_costs_the_steps_before_it(tmp_path):
    head = tar(STEPS[:2]).rstrip(b"\0")
    bad = gz(head + bytes(-len(head) % 512)) + gz(b"x" * 2**24) * 10
    assert total([write(tmp_path / "bad", bad), write(tmp_path / "good", tar(STEPS[2:]))])[0] == 12


def test_a_damaged_file_of_another_run_does_not_stretch_the_period(tmp_path):
    write(folder_of(tmp_path, STEPS) / member(at(50_000), run=None)[0], b"")
    counts, timeline = total(tmp_path, run="2017.002")
    assert (counts, timeline.count, timeline.absent) == (15, 4, 0)


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_pipe_named_like_an_archive_is_never_opened(tmp_path):
    os.mkfifo(tmp_path / "RW202107.tar.gz")
    for path in (tmp_path, tmp_path / "RW202107.tar.gz"):
        with pytest.raises(RadklimError, match="is a pipe"):
            total(path)


def test_folders_that_are_nested_too_deep(tmp_path):
    tmp_path.joinpath(*"a" * 42).mkdir(parents=True)
    with pytest.raises(RadklimError, match="nested more than 40 deep"):
        total(tmp_path)


@pytest.mark.parametrize("leaf", [b"x", gz(STEPS[0][1])], ids=["foreign", "composite"])
def test_an_archive_of_copies_of_copies_is_refused(tmp_path, leaf):
    data = leaf
    for _ in range(7):
        data = zipped([(str(copy), data) for copy in range(5)])
    with pytest.raises(RadklimError, match="100 archives deep inside"):
        total(write(tmp_path / "bomb.zip", data))


def test_only_members_that_are_no_composites_count_towards_the_limit(tmp_path, monkeypatch):
    monkeypatch.setattr("radklim_plugin.core.reading.limits.MOST_OTHER_MEMBERS", 3)
    assert total(write(tmp_path / "a", gz(tar(PACKED + LITTER[:2]))))[0] == 15
    with pytest.raises(RadklimError, match="more than 3 files that are no composites"):
        total(write(tmp_path / "a", gz(tar(PACKED + LITTER))))
