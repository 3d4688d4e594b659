"""What is measured from outside: launching, verifying and idling."""

import compileall
import os
import subprocess
import sys
import time
from pathlib import Path
from statistics import median

import desktop
from benchmarks.measuring import report
from tests.support import command

BARE_WINDOW = """
import sys
from PySide6.QtWidgets import QApplication, QMainWindow
app = QApplication([])
window = QMainWindow()
window.resize(1366, 768)
window.show()
app.processEvents()
window.grab().save(sys.argv[1])
"""
LIBRARIES = """
import argon2, msgspec, sqlalchemy.dialects.sqlite
from PySide6.QtCore import Qt
Qt.AlignmentFlag
"""
BARE_HASHING = """
import hashlib, sqlite3, sys
for row in sqlite3.connect(sys.argv[1]).execute("SELECT * FROM entries"):
    hashlib.sha256("".join(row[1:]).encode()).hexdigest()
"""
# A process inherits its parent's peak memory, so each is started from a small one.
TIMER = """
import resource, subprocess, sys, time
began = time.perf_counter()
subprocess.run(sys.argv[1:], check=True, capture_output=True)
print(time.perf_counter() - began, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1000)
"""


def compare(rounds, *commands):
    """Each command's median seconds and peak megabytes. They take turns, after one to warm up."""
    runs = [
        [
            subprocess.check_output([sys.executable, "-c", TIMER, *map(str, each)]).split()
            for each in commands
        ]
        for _ in range(rounds + 1)
    ]
    return [
        (median(float(run[0]) for run in column), max(float(run[1]) for run in column))
        for column in zip(*runs[1:], strict=True)
    ]


def launch(large, folder):
    # As installing it would.
    compileall.compile_dir(Path(desktop.__file__).parent, quiet=1)
    picture = folder / "desk.png"
    (bare, _), (floor, _), (bundled, _), (big, memory) = compare(
        9,
        [sys.executable, "-c", BARE_WINDOW, picture],
        [sys.executable, "-c", LIBRARIES + BARE_WINDOW, picture],
        command("--screenshot", picture),
        command("--record", large, "--screenshot", picture),
    )
    report(
        "launch, bundled",
        f"{bundled:.2f} s, {bundled / bare:.1f} times",
        f"bare window {bare:.2f} s; with our libraries {floor / bare:.1f} times",
        "2.5 times",
        bundled <= 2.5 * bare,
    )
    report(
        "launch, large",
        f"{big:.2f} s, {big / bundled:.2f} times; {memory:.0f} MB",
        "bundled",
        "1.5 times; 250 MB",
        big <= 1.5 * bundled and memory <= 250,
    )


def verify(large, folder):
    subprocess.run(
        command("--record", folder / "small.db", "--screenshot", folder / "desk.png"),
        check=True,
        capture_output=True,
    )
    (bare, _), (ours, memory), (_, least) = compare(
        3,
        [sys.executable, "-c", BARE_HASHING, large],
        command("record", "verify", "--record", large),
        command("record", "verify", "--record", folder / "small.db"),
    )
    baseline = f"bare read and hash {bare:.1f} s; {least:.0f} MB for one entry"
    report(
        "`record verify`, large",
        f"{ours:.1f} s, {ours / bare:.1f} times; {memory:.0f} MB",
        baseline,
        "2 times; constant memory",
        ours <= 2 * bare and memory < 1.5 * least,
    )


def idle(large, _):
    def busy_seconds(process):
        fields = Path(f"/proc/{process.pid}/stat").read_text().split()
        return (int(fields[13]) + int(fields[14])) / os.sysconf("SC_CLK_TCK")

    bare = [
        sys.executable,
        "-c",
        BARE_WINDOW.replace("window.grab().save(sys.argv[1])", "app.exec()"),
    ]
    started = [
        subprocess.Popen(each, stderr=subprocess.DEVNULL)
        for each in (
            bare,
            command("--record", large, "--size", "1920x1080"),
            command("board", "--record", large),
        )
    ]
    time.sleep(6)
    before = [busy_seconds(each) for each in started]
    time.sleep(60)
    nothing, desk, board = (
        (busy_seconds(each) - then) / 60 * 100 for each, then in zip(started, before, strict=True)
    )
    for each in started:
        each.kill()
        each.wait()
    report(
        "idle for a minute, large",
        f"desk {desk:.2f}%, board {board:.2f}% of a core",
        f"bare window {nothing:.2f}%",
        "1%",
        max(desk, board) < 1,
    )
