"""DWD's gauges by download, and a gauge beside the radar."""

import csv
import gzip
from datetime import timedelta

import pytest
from qgis.core import QgsProject, QgsVectorLayer

import dwd_server
from qgis_support import Refused, pages_of, point, process, rows_of
from support import BERLIN, T0, folder_of, one, storm, synthetic_kostra, write, zipped

pytestmark = pytest.mark.usefixtures("plugin")
CLIMATE = "/climate_environment/CDC/observations_germany/climate/"
ESSEN = 6.97, 51.41
RAIN = [0] * 30 + [0.5, 2, 6, 9, 4, 1, 0.5] + [0] * 35


def logger(tmp_path, shift=0, factor=1):
    rows = [f"{T0 + timedelta(minutes=5 * n + 5 + shift):%d.%m.%Y %H:%M};{mm * factor}" for n, mm in enumerate(RAIN)]
    return {"GAUGES": write(tmp_path / "Bauhof.csv", "\n".join(["Zeit;mm", *rows]).encode()), "GAUGE_TIMEZONE": "UTC"}


@pytest.mark.parametrize(
    ("shift", "factor", "lag", "remark"),
    [(0, 1.3, 0, ""), (120, 1, -120, "2 h earlier"), (-60, 1, 60, "1 h later"), (0, 10, 0, "10.0 times")],
)
def test_a_wrong_clock_or_unit_is_said(tmp_path, shift, factor, lag, remark):
    radar = folder_of(tmp_path / "in", storm(RAIN))
    result = process("compare", INPUT=radar, POINT=point(BERLIN), **logger(tmp_path, shift, factor))
    assert (
        result["rows"][0]["lag"] == lag and remark in result["log"] and ("Check its" in result["log"]) == bool(remark)
    )


def test_page_1_says_when_a_gauge_has_a_storm_that_the_radar_lacks(tmp_path):
    given = {"POINT": point(BERLIN), "KOSTRA": synthetic_kostra(), "LANGUAGE": "en"}
    process("gauges", POINT=point(BERLIN), OUTPUT=tmp_path / "plain.csv", **logger(tmp_path))
    dry = folder_of(tmp_path / "in", storm([0] * len(RAIN)))
    report = process("report", INPUT=dry, GAUGES=tmp_path / "plain.csv", OUTPUT=tmp_path / "a.pdf", **given)
    assert "it has 23.0 mm where the radar has 0.0 mm" in pages_of(report["OUTPUT"])[0]


def test_the_report_takes_a_gauge_from_its_layer_and_uses_the_gauges_own_cell(tmp_path):
    outputs = {"OUTPUT": tmp_path / "plain.csv", "OUTPUT_PLACES": tmp_path / "Regenmesser.gpkg"}
    process("gauges", POINT=point(BERLIN), **logger(tmp_path, 120), **outputs)
    layer = QgsProject.instance().addMapLayer(QgsVectorLayer(str(outputs["OUTPUT_PLACES"]), "Regenmesser"))
    assert [(row["id"], row["mm"], row["coverage"]) for row in rows_of(layer)] == [("Bauhof", 23, 1)]
    given = {"INPUT": folder_of(tmp_path / "in", storm(RAIN)), "KOSTRA": synthetic_kostra(), "LANGUAGE": "en"}
    far = point((BERLIN[0] + 0.3, BERLIN[1]))
    first, second = pages_of(
        process("report", GAUGES="Regenmesser", POINT=far, OUTPUT=tmp_path / "a.pdf", **given)["OUTPUT"]
    )
    assert "moved 2 h earlier" in first and "Radar 9.0" in second and "20.3 km" in second


@pytest.fixture
def server(tmp_path, monkeypatch):
    """The real paths. Each file of ten minutes has one row, in which its depth tells its folder."""
    monkeypatch.setattr("radklim_plugin.host.settings.own_folder", lambda name: str(tmp_path / name))
    stations = one("gauges/RR_Stundenwerte*").read_bytes()
    files = {}
    for path in gzip.decompress(one("server/gauge-paths*").read_bytes()).decode().split():
        mm = 1 if "hist" in path else 2 if "akt" in path else 3
        rows = "".join(f"1303;{day}1200;3;{mm};eor\n" for day in ("20210714", "20260301"))
        product = zipped([("produkt_zehn_min_rr.txt", f"STATIONS_ID;MESS_DATUM;QN;RWS_10;eor\n{rows}".encode())])
        files[CLIMATE + path] = stations.replace(b"20220920", b"20260630") if path.endswith(".txt") else product
    head = "Stations_id;Stationshoehe;Geogr.Breite;Geogr.Laenge;von_datum;bis_datum;Stationsname\n"
    meta = zipped([("Metadaten_Geographie_01303.txt", (head + "1303;150;51.4;6.9;19900101;;Essen\n").encode())])
    files.update({path: meta for path in files if "meta_data" in path})
    files.update({path: one("gauges/hourly_whole/*").read_bytes() for path in files if "RR_01303_1995" in path})
    with dwd_server.serving(files) as serving:
        yield serving


def download(server, tmp_path, day, **more):
    given = {"POINT": point(ESSEN), "RADIUS": 5, "START": day, "END": day, "BASE_URL": server.url, **more}
    server.requests.clear()
    with open(process("gauges", DOWNLOAD=True, OUTPUT=tmp_path / "a.csv", **given)["OUTPUT"]) as file:
        rows = list(csv.DictReader(file))
    return rows, [path.rpartition("/")[2] for path, _ in server.requests if path.endswith(".zip")]


def test_only_the_files_of_the_period_are_fetched_once_and_a_cut_one_goes_on(server, tmp_path):
    name = "10minutenwerte_nieder_01303_20200101_20251231_hist.zip"
    server.faults[name] = ["cut"]
    rows, fetched = download(server, tmp_path, "2021-07-14")
    assert fetched == [name, name, "Meta_Daten_zehn_min_rr_01303.zip"] and any(span for _, span in server.requests)
    assert [(row["id"], row["end"], row["mm"], row["longitude"]) for row in rows if row["mm"]] == [
        ("1303", "2021-07-14T12:00:00Z", "1", "6.900000")
    ]
    assert download(server, tmp_path, "2021-07-14")[1] == []
    assert download(server, tmp_path, "2026-03-01")[1] == ["10minutenwerte_nieder_01303_akt.zip"]
    assert (
        "5minutenwerte_nieder_01303_20210701_20210731_hist.zip"
        in download(server, tmp_path, "2021-07-14", RESOLUTION="5 min")[1]
    )


def test_the_real_hours_of_essen_stay_dwds(server, tmp_path):
    rows, _ = download(server, tmp_path, "2021-07-14", RESOLUTION="1 h")
    direct = process("series", GAUGES=one("gauges/hourly_whole/*"), START="2021-07-14", END="2021-07-14")["rows"]
    assert [float(row["mm"]) for row in rows] == [row["mm"] for row in direct] and len(rows) == 24
    radar = folder_of(tmp_path / "in", storm([1] * 24, ESSEN))
    assert "no independent check" in process("compare", INPUT=radar, GAUGES=tmp_path / "a.csv")["log"]
    given = {"POINT": point(ESSEN), "KOSTRA": synthetic_kostra(), "DOWNLOAD_GAUGE": True, "BASE_URL": server.url}
    assert "„1303“" in pages_of(process("report", INPUT=radar, OUTPUT=tmp_path / "a.pdf", **given)["OUTPUT"])[-1]


def test_a_coarser_step_is_named_where_the_chosen_one_has_no_gauge(server, tmp_path):
    server.files = {path: data for path, data in server.files.items() if not ("10minuten" in path and "01303" in path)}
    with pytest.raises(Refused, match=r"no gauge with steps of 10 min within 5 km.*some with steps of 1 h"):
        download(server, tmp_path, "2021-07-14")
