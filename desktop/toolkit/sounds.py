"""Playing a tone with whatever the system has, so that no media library is needed."""

import io
import math
import shutil
import sys
import wave
from array import array

from PySide6.QtCore import QProcess
from PySide6.QtWidgets import QApplication

from desktop.files.settings import data_folder
from desktop.files.writing import write_atomically
from desktop.views.alarms import Tone

_RATE, _LOUDNESS, _FADE = 22_050, 14_000, 0.01
_PLAYERS = ("afplay", "paplay", "pw-play", "aplay")


def as_wav(tone: Tone) -> bytes:
    samples = array("h")
    for pitch, seconds in tone.value:
        for at in (n / _RATE for n in range(int(seconds * _RATE))):
            swell = min(at / _FADE, (seconds - at) / _FADE, 1)  # Or each note would click.
            samples.append(round(_LOUDNESS * swell * math.sin(math.tau * pitch * at)))
    with wave.open(data := io.BytesIO(), "wb") as file:
        file.setparams((1, 2, _RATE, len(samples), "NONE", ""))
        file.writeframes(samples.tobytes())
    return data.getvalue()


def play(tone: Tone) -> None:
    """It does not wait. With no player, or no room for the file, it is the system's beep."""
    path = data_folder() / f"{tone.name.lower()}.wav"
    try:
        if not path.exists():
            write_atomically(path, as_wav(tone))
    except OSError:
        QApplication.beep()
        return
    if sys.platform == "win32":
        import winsound

        winsound.PlaySound(str(path), winsound.SND_FILENAME | winsound.SND_ASYNC)
    elif player := next(filter(None, map(shutil.which, _PLAYERS)), None):
        QProcess.startDetached(player, [str(path)])
    else:
        QApplication.beep()
