"""A server on loopback with DWD's layout, which misbehaves on request."""

import re
import threading
import time
import zlib
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

GRIDS = "/climate_environment/CDC/grids_germany/"
YW = GRIDS + "5_minutes/radolan/reproc/2017_002/bin/"
RW = GRIDS + "hourly/radolan/reproc/2017_002/bin/"
RECENT = GRIDS + "hourly/radolan/recent/bin/"
KOSTRA = GRIDS + "return_periods/precipitation/KOSTRA/KOSTRA_DWD_2020/tab/"


class Handler(BaseHTTPRequestHandler):
    def log_message(self, *arguments):
        pass

    def answer(self, status, body=b"", length=None, **headers):
        self.send_response(status)
        self.send_header("Content-Length", str(len(body) if length is None else length))
        for name, value in headers.items():
            self.send_header(name.replace("_", "-"), value)
        self.end_headers()
        if self.server.bytes_a_second:
            time.sleep(len(body) / self.server.bytes_a_second)
        with suppress(OSError):
            self.wfile.write(body)

    def size(self, path):
        return (self.server.lists_sizes and len(self.server.files.get(path, ""))) or "-"

    def listing(self, folder):
        files = self.server.files
        names = {"".join(path[len(folder) :].partition("/")[:2]) for path in files if path.startswith(folder)}
        if not names:
            return self.answer(404)
        lines = [
            f'<a href="{name}">{name[:30]}</a>   {self.server.changed} 08:00:00   {self.size(folder + name)}'
            for name in sorted(names)
        ]
        page = "\n".join(['<html><body><pre><a href="../">../</a>', *lines, self.server.extra_lines, "</pre></html>"])
        self.answer(200, page.encode())

    def do_GET(self):
        server, path = self.server, re.sub(r"^http://[^/]*", "", self.path)
        server.requests.append((self.path, self.headers["Range"]))
        faults = server.faults.get(path.rstrip("/").rpartition("/")[2])
        fault = faults.pop(0) if faults else None
        if fault == "html":
            return self.answer(200, b"<!DOCTYPE html><html>Please log in</html>")
        if isinstance(fault, bytes):
            return self.answer(200, fault)
        if fault == "busy":
            return self.answer(429, Retry_After="1")
        if isinstance(fault, int):
            return self.answer(fault)
        if path.endswith("/"):
            return self.listing(path)
        if path not in server.files:
            return self.answer(404)
        data = server.files[path]
        headers = {"ETag": f'"{zlib.crc32(data)}"'}
        resumes = self.headers["Range"] and fault != "no range" and self.headers["If-Range"] in (None, headers["ETag"])
        offset = int(self.headers["Range"][6:-1]) if resumes else 0
        if fault == "cut, of unknown length":
            self.send_response(200)
            self.end_headers()
            return self.wfile.write(data[: len(data) // 2])
        if offset:
            headers["Content_Range"] = f"bytes {offset}-{len(data) - 1}/{len(data)}"
        body = data[offset:] + b"surplus" * (fault == "long")
        sent = body[: len(body) // 2] if fault in ("cut", "short", "stall") else body
        self.answer(206 if offset else 200, sent, len(sent if fault == "short" else body), **headers)
        if fault == "stall":
            server.ended.wait(20)


@contextmanager
def serving(files):
    server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
    server.files, server.faults, server.requests, server.extra_lines = dict(files), {}, [], ""
    server.lists_sizes, server.changed, server.bytes_a_second = True, "01-Jul-2026", 0
    server.url, server.ended = f"http://127.0.0.1:{server.server_port}{GRIDS}", threading.Event()
    thread = threading.Thread(target=server.serve_forever, args=(0.02,))
    thread.start()
    try:
        yield server
    finally:
        server.ended.set()
        server.shutdown()
        server.server_close()
        thread.join()
