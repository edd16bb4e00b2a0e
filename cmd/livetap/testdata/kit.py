"""An electronic kit (kit:pads) and a synthesiser (synth:in) on JACK, for tests and benchmarks.

usage: kit.py [--thru] < SCHEDULE

Each line of the schedule is a time in seconds and a message's bytes. SIGUSR1 starts it, and SIGTERM ends the program.
The output is "ready", and then a line for each message: its time, "sent" or "got", and its bytes.
With --thru, what the synthesiser gets also comes out of the kit.
"""
import os
import signal
import sys
import threading
import time

import rtmidi

signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGUSR1, signal.SIGTERM])
schedule = [line.split() for line in sys.stdin]
pads, synth = rtmidi.MidiOut(rtmidi.API_UNIX_JACK, "kit"), rtmidi.MidiIn(rtmidi.API_UNIX_JACK, "synth")
zero, sending = time.monotonic(), threading.Lock()


def note(way, message):
    os.write(1, f"{time.monotonic() - zero:.5f} {way} {' '.join(map(str, message))}\n".encode())


def send(message):
    with sending:
        pads.send_message(message)


def receive(event, _):
    note("got", event[0])
    if "--thru" in sys.argv:
        send(event[0])


def play():
    start = time.monotonic()
    for seconds, *message in schedule:
        time.sleep(max(0, start + float(seconds) - time.monotonic()))
        note("sent", message)
        send(list(map(int, message)))


synth.ignore_types(timing=False)
synth.set_callback(receive)
pads.open_virtual_port("pads")
synth.open_virtual_port("in")
print("ready", flush=True)
while signal.sigwait([signal.SIGUSR1, signal.SIGTERM]) == signal.SIGUSR1:
    threading.Thread(target=play, daemon=True).start()
os._exit(0)  # closing the ports can deadlock with a callback that waits for the interpreter
