import errno
import os
import shutil
import time

import pytest
from qgis.core import QgsNetworkAccessManager
from qgis.PyQt.QtNetwork import QNetworkProxy

import dwd_server
from qgis_support import Feedback, Refused, point, process
from radklim_plugin.core.formats.opendata import Catalogue, Listed
from radklim_plugin.core.model.times import Period
from radklim_plugin.host import downloads, http
from support import MISSING, at, grid, gz, member, real, steps, tar, write, zipped

JULY, AUGUST = "YW2017.002_202107.tar", "YW2017.002_202108.tar"


@pytest.fixture(scope="module")
def files():
    def month(day, members):
        return tar([(f"YW2017.002_2021{day}.tar.gz", gz(tar(members)))])

    def recent(minutes):
        name, data = member(at(18 * 1440 + minutes), grid(1, 900), "RW", "")
        return f"{dwd_server.RECENT}{name}.gz", gz(data)

    name, data = member(at(18 * 1440 + 110), grid(1, 900), "RW", "")
    return {
        f"{dwd_server.YW}2021/{JULY}": month("0731", steps([1, MISSING], 18 * 288 - 2)),
        f"{dwd_server.YW}2021/{AUGUST}": month("0801", steps([4], 18 * 288)),
        f"{dwd_server.YW}2021/Beschreibung.pdf": b"%PDF",
        f"{dwd_server.YW}supplement/YW2017.002_Supplement.tar.gz": gz(tar(steps([2], 18 * 288 - 1))),
        f"{dwd_server.RW}2021/RW2017.002_202107.tar.gz": gz(tar([member(at(18 * 1440 - 10), grid(1), "RW")])),
        f"/weather/radar/radolan/rw/{name}.gz": gz(data),
        **dict(recent(minutes) for minutes in range(0, 60, 10)),
    }


@pytest.fixture
def server(files, plugin, monkeypatch):
    monkeypatch.setattr(http, "PAUSES", (0, 0, 0))
    with dwd_server.serving(files) as running:
        yield running


def fetch(server, folder, name="download", feedback=None, **more):
    given = {"PRODUCT": "yw", "START": "31.07.2021 23:50", "END": "01.08.2021 00:05", "BASE_URL": server.url}
    return process(name, feedback, **{**given, "OUTPUT": folder, **more})


def stored(folder):
    return sorted(path.relative_to(folder).as_posix() for path in folder.rglob("[!.]*") if path.is_file())


def series(path):
    return [row["mm"] for row in process("series", INPUT=path, POINT=point((10, 50)))["rows"]]


def transfers(server, name):
    return [offset for path, offset in server.requests if path.endswith(name)]


def test_a_period_with_its_supplement_is_fetched_once(server, tmp_path):
    assert "3 file(s)" in fetch(server, tmp_path)["log"]
    assert series(tmp_path) == [0.01, 0.02, 0.04]
    assert "already there: 3" in fetch(server, tmp_path)["log"] and len(transfers(server, JULY)) == 1
    os.truncate(tmp_path / "YW_2017.002" / JULY, 100)
    fetch(server, tmp_path)
    assert series(tmp_path) == [0.01, 0.02, 0.04]


def test_radolan_follows_radklim_in_a_folder_of_its_own(server, tmp_path):
    log = fetch(server, tmp_path, PRODUCT="RW", START="2021-07-31 23:00", END="2021-08-01 03:00")["log"]
    assert stored(tmp_path) == [
        "RW_2017.002/RW2017.002_202107.tar.gz",
        "RW_operational/raa01-rw_10000-2108010050-dwd---bin.gz",
        "RW_operational/raa01-rw_10000-2108010150-dwd---bin.gz",
    ]
    assert "only operational RADOLAN" in log and "published up to 2021-08-01 01:50" in log


@pytest.mark.parametrize(
    "faults", [["cut"], ["cut"] * 7, ["short"], ["cut", "no range"], [503, 500], ["cut", 416], ["long"]]
)
def test_a_broken_transfer_ends_whole(server, files, tmp_path, faults):
    server.faults[JULY] = list(faults)
    fetch(server, tmp_path)
    assert (tmp_path / "YW_2017.002" / JULY).read_bytes() == files[f"{dwd_server.YW}2021/{JULY}"]
    assert bool(transfers(server, JULY)[1]) == (faults[0] in ("cut", "short")) and len(stored(tmp_path)) == 3


@pytest.mark.parametrize(
    ("name", "fault", "cause"),
    [
        (JULY, 404, "does not have this file"),
        (JULY, 403, "error 403"),
        (JULY, 503, "error 503"),
        (JULY, "html", "web page instead of data"),
        ("supplement", b'<html><pre><a href="../">../</a>\n<a href="YW20', "list of files is cut off"),
        ("supplement", b"<html><pre>Access denied</pre></html>", "no list of files"),
        ("supplement", 404, "does not show it"),
        (JULY, "long", "bytes arrived"),
        ("2021", "html", "no list of files"),
    ],
)
def test_a_lasting_fault_is_named_and_leaves_no_file(server, tmp_path, name, fault, cause):
    server.faults[name] = [fault] * 99
    with pytest.raises(Refused, match=f"{name}.*{cause}"):
        fetch(server, tmp_path)
    assert f"YW_2017.002/{JULY}" not in stored(tmp_path) and len(server.faults[name]) >= 94


def test_no_network_and_a_period_not_yet_published(server, tmp_path):
    with pytest.raises(Refused, match=r"not published this period.*2021-09-01"):
        fetch(server, tmp_path, START="2030-01-01", END="2030-01-02")
    with dwd_server.serving({}) as gone:
        pass
    with pytest.raises(Refused, match="connection failed"):
        fetch(gone, tmp_path)


def test_a_full_disk(server, tmp_path, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(downloads, "open", full, raising=False)
    with pytest.raises(Refused, match="disk is full"):
        fetch(server, tmp_path)
    usage = shutil.disk_usage(tmp_path)._replace(free=10)
    monkeypatch.setattr(shutil, "disk_usage", lambda _: usage)
    with pytest.raises(Refused, match="too full"):
        fetch(server, tmp_path)


def test_names_in_a_listing_cannot_leave_the_folder(server, tmp_path):
    names = [
        f"{prefix}YW2017.002_20210731.tar.gz" for prefix in ("../../", "..%2F..%2F", "..\\", "/", "C:", f"{tmp_path}/")
    ]
    server.extra_lines = "\n".join(f'<a href="{name}">x</a> 01-Jul-2026 08:00:00 5' for name in names)
    fetch(server, tmp_path / "a" / "b")
    assert len(stored(tmp_path)) == len(stored(tmp_path / "a" / "b")) == 3
    assert not transfers(server, "20210731.tar.gz")


def test_cancel_keeps_the_part_for_later(server, tmp_path):
    server.faults[JULY] = ["stall"]
    started = time.monotonic()
    with pytest.raises(Refused, match="Cancelled"):
        fetch(server, tmp_path, feedback=Feedback(5))
    assert time.monotonic() - started < 15, "it waited for the stalled server"
    assert [name.rpartition(".")[2] for name in stored(tmp_path)] == ["part"]
    fetch(server, tmp_path)
    assert transfers(server, JULY)[1] and series(tmp_path) == [0.01, 0.02, 0.04]


def test_the_proxy_of_qgis_is_used(server, files, tmp_path):
    manager = QgsNetworkAccessManager.instance()
    with dwd_server.serving(files) as proxy:
        manager.setFallbackProxyAndExcludes(
            QNetworkProxy(QNetworkProxy.ProxyType.HttpProxy, "127.0.0.1", proxy.server_port), [], []
        )
        try:
            fetch(server, tmp_path)
        finally:
            manager.setFallbackProxyAndExcludes(QNetworkProxy(), [], [])
    assert not server.requests and transfers(proxy, JULY)


def test_a_store_is_filled_from_the_download_and_resumes(server, tmp_path):
    given = {"name": "store", "DOWNLOAD": True, "EXTENT": "9.9,10.1,49.9,50.1 [EPSG:4326]"}
    server.faults[AUGUST] = [403]
    with pytest.raises(Refused, match="403"):
        fetch(server, tmp_path / "store", **given)
    assert series(tmp_path / "store")[0] == 0.01
    fetch(server, tmp_path / "store", **given)
    assert series(tmp_path / "store") == [0.01, 0.02, 0.04] and len(transfers(server, JULY)) == 1
    assert not list(tmp_path.rglob("*.tar*"))


def test_kostra_is_downloaded_once(server, tmp_path):
    for path in real("kostra/*"):
        server.files[f"{dwd_server.KOSTRA}{path.name}.zip"] = zipped([(path.name, path.read_bytes())])
    given = {"INPUT": real("radklim_yw/*")[0], "POINT": point((13.4, 52.52)), "KOSTRA": tmp_path / "new"}
    for _ in range(2):
        assert process("assess", DOWNLOAD_KOSTRA=True, BASE_URL=server.url, **given)["rows"][0]["sri"] == 0
    assert len(transfers(server, ".zip")) == 3


@pytest.mark.parametrize("by_us", [True, False])
def test_a_file_of_the_right_size_with_wrong_content_is_fetched_again(server, files, tmp_path, by_us):
    if by_us:
        fetch(server, tmp_path)
    right = files[f"{dwd_server.YW}2021/{JULY}"]
    path = write(tmp_path / "YW_2017.002" / JULY, right[:2000] + bytes(500) + right[2500:])
    fetch(server, tmp_path)
    assert path.read_bytes() == right


def test_a_file_that_is_replaced_between_two_resumes_is_not_spliced(server, tmp_path):
    old, new = (tar(steps([count] * 2, 18 * 288 - 2)) for count in (1, 2))  # uncompressed, so without any checksum
    server.files[f"{dwd_server.YW}2021/{JULY}"], server.faults[JULY] = old, ["cut", 403]
    server.files[f"{dwd_server.YW}2021/{AUGUST}"] = new
    with pytest.raises(Refused, match="403"):
        fetch(server, tmp_path)
    server.files[f"{dwd_server.YW}2021/{JULY}"] = new
    fetch(server, tmp_path)
    assert (tmp_path / "YW_2017.002" / JULY).read_bytes() == new


def test_a_cut_transfer_of_unknown_length_does_not_pass_for_whole(server, files, tmp_path):
    server.lists_sizes, server.faults[JULY] = False, ["cut, of unknown length"]
    fetch(server, tmp_path)
    assert (tmp_path / "YW_2017.002" / JULY).read_bytes() == files[f"{dwd_server.YW}2021/{JULY}"]


def test_retry_after_is_honoured(server, tmp_path):
    server.faults[JULY], started = ["busy"], time.monotonic()
    fetch(server, tmp_path)
    assert time.monotonic() - started >= 1


def ordered(sizes, product, run, start, end):
    def list_folder(url):
        folder = url.removeprefix("http://127.0.0.1")
        inside = {
            "".join(path[len(folder) :].partition("/")[:2]): size
            for path, size in sizes.items()
            if path.startswith(folder)
        }
        return {name: Listed(size, "") for name, size in inside.items()}

    order = Catalogue(f"http://127.0.0.1{dwd_server.GRIDS}", list_folder).order(product, run, Period.parse(start, end))
    return [file.name for file in order.files], " ".join(order.warnings)


def test_a_stub_does_not_hide_the_operational_data_behind_it():
    recent = f"{dwd_server.GRIDS}5_minutes/radolan/recent/"
    sizes = {f"{dwd_server.YW}2025/YW2017.002_202512.tar": 150_000_000, f"{recent}YW-260110.tar.gz": 5_000_000}
    january = f"{dwd_server.YW}2026/YW2017.002_202601.tar"
    names, told = ordered({**sizes, january: 90_000}, "YW", "", "2026-01-10", "2026-01-10")
    assert (names, "probably ends with its first steps" in told) == (["YW-260110.tar.gz"], True)
    assert "probably ends" in ordered({**sizes, january: 90_000}, "YW", "2017.002", "2026-01-10", "2026-01-10")[1]
    assert ordered({**sizes, january: 140_000_000}, "YW", "", "2026-01-10", "2026-01-10") == (
        ["YW2017.002_202601.tar"],
        "",
    )


def test_five_minute_hdf5_is_ordered_by_its_end():
    sizes = {f"/weather/radar/radolan/yw/raa01-yw_10000-26112111{m}-dwd---bin.hdf5": 9 for m in (35, 40, 45, 50)}
    names, _ = ordered(sizes, "YW", "operational", "2026-11-21 11:35", "2026-11-21 11:45")
    assert [name[23:25] for name in names] == ["40", "45"]
