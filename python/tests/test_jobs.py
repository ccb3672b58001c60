"""Long jobs let other threads run and stop at Ctrl-C."""

import signal
import subprocess
import sys

import pytest

# The search would take an hour. A Python thread interrupts it, which it can do only if the GIL is free.
INTERRUPTED = """
import _thread, os, threading, time, numpy, semidet
def threads():
    return len(os.listdir("/proc/self/task"))
def interrupt():
    while threads() <= before + 1:
        time.sleep(0.01)
    _thread.interrupt_main()
matrix, decompose = numpy.random.default_rng(0).integers(1, 10**6, (30, 30)), semidet.decompose
before = threads()
threading.Thread(target=interrupt).start()
try:
    decompose(matrix, "short", time=3600)
except KeyboardInterrupt:
    while threads() > before:
        time.sleep(0.01)
    print("stopped", len(decompose([[1]])))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="it counts threads in /proc")
def test_an_interrupt_ends_the_job_and_its_threads():
    # A shell that runs the tests in the background has made its children ignore the signal.
    script = f"import signal; signal.signal({signal.SIGINT:d}, signal.default_int_handler)\n{INTERRUPTED}"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=600, check=True)
    assert done.stdout == b"stopped 1\n"
