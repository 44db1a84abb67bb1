"""Starting each shell alike, and taking its time and its peak memory."""
import ctypes
import os
import re
import shutil
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, nullcontext
from pathlib import Path
from statistics import median

HERE = Path(__file__).resolve().parent
NOBODY = 65534
# Each shell's program, and the name it is started under.
PEERS = {"dash": "dash", "busybox": "ash", "bash": "bash", "ksh93": "ksh93"}
ALL_SHELLS = ["brackish", *PEERS]
NAMES = "".join(shell.rjust(9) for shell in ALL_SHELLS)
PTRACE_TRACEME, PTRACE_CONT, PTRACE_SETOPTIONS, PTRACE_O_TRACEEXIT, PTRACE_EVENT_EXIT = 0, 7, 0x4200, 0x40, 6
CLONE_NEWPID = 0x20000000
LIBC = ctypes.CDLL(None, use_errno=True)


def call_libc(name, *arguments):
    if getattr(LIBC, name)(*arguments) == -1:
        raise OSError(ctypes.get_errno(), f"{name}: {os.strerror(ctypes.get_errno())}")


def ptrace(request, pid=0, data=0):
    call_libc("ptrace", request, pid, None, ctypes.c_long(data))


@contextmanager
def new_pid_namespace():
    """The one child that is started meanwhile is PID 1 of a namespace of its own."""
    with open("/proc/self/ns/pid") as own:
        call_libc("unshare", CLONE_NEWPID)
        try:
            yield
        finally:
            call_libc("setns", own.fileno(), CLONE_NEWPID)


class Bench:
    """A scratch folder with the shells and the fixtures. Under root, scripts run as nobody."""

    def __init__(self, root, clock):
        self.root, self.clock = root, clock
        self.as_pid_1 = False
        self.user = {"user": NOBODY, "group": NOBODY, "extra_groups": []} if os.geteuid() == 0 else {}
        root.chmod(0o755)
        shutil.copytree(HERE / "workloads", root / "workloads")
        self.shells = {}
        for peer, name in PEERS.items():
            self.shells[peer] = root / name
            self.shells[peer].symlink_to(shutil.which(peer) or sys.exit(f"no {peer}: run make setup"))
        for number in range(20):
            folder = root / "tree" / f"unit{number:02}"
            (folder / "state").mkdir(parents=True)
            (folder / "current").symlink_to("state")
            for index in range(20):
                (folder / f"S{index:02}service.sh").touch(0o755 if index % 2 else 0o644)
                (folder / f"option{index}.conf").write_text("on\n" * (index % 3))
                (folder / f"trace.{index}.log").touch()
        (root / "lib").mkdir()
        template = (HERE / "library.in").read_text()
        for name in "net", "disk", "log":
            (root / f"lib/{name}.sh").write_text("".join(template.replace("@", f"{name}{n}") for n in range(12)))

    def use(self, binary, name):
        """Measure this build of brackish from now on, under this name."""
        (self.root / "own").mkdir(exist_ok=True)
        self.shells["brackish"] = shutil.copy(binary, self.root / "own" / name)
        # Until the copy is on the disk, its pages count as dirty memory of the shell.
        with open(self.shells["brackish"], "rb") as copy:
            os.fsync(copy.fileno())

    def start(self, shell, command, **options):
        """Start a command in an empty folder, with its standard output in a file."""
        work = self.root / "work"
        shutil.rmtree(work, ignore_errors=True)
        work.mkdir()
        work.chmod(0o777)
        path = str(self.shells[shell])
        environment = {"PATH": "/usr/bin:/bin", "LC_ALL": "C", "SH": path, "CONFIG_SHELL": path,
                       "AR": "/usr/bin/ar"}  # A static busybox would run its own ar, which cannot write.
        # ksh93 warns of style under -n.
        errors = subprocess.DEVNULL if "-n" in command else None
        with open(self.root / "output", "wb") as output, new_pid_namespace() if self.as_pid_1 else nullcontext():
            options = {"stdin": subprocess.DEVNULL, "stdout": output, **self.user, **options}
            self.started = time.perf_counter()
            return subprocess.Popen(command, cwd=work, env=environment, stderr=errors, start_new_session=True, **options)

    def seconds(self, shell, arguments):
        child = self.start(shell, [self.shells[shell], *arguments])
        _, child.returncode, usage = os.wait4(child.pid, 0)
        elapsed = time.perf_counter() - self.started
        if child.returncode:
            raise Mismatch(f"{shell} ended with status {os.waitstatus_to_exitcode(child.returncode)}")
        return usage.ru_utime + usage.ru_stime if self.clock == "cpu" else elapsed

    def peak_kib(self, shell, arguments):
        """Stop the shell as it exits and read VmHWM. ru_maxrss would include the launcher's pages."""
        child = self.start(shell, [self.shells[shell], *arguments], preexec_fn=lambda: ptrace(PTRACE_TRACEME))
        os.waitpid(child.pid, 0)
        ptrace(PTRACE_SETOPTIONS, child.pid, PTRACE_O_TRACEEXIT)
        pending = 0
        while True:
            ptrace(PTRACE_CONT, child.pid, pending)
            status = os.waitpid(child.pid, 0)[1]
            if status >> 16 == PTRACE_EVENT_EXIT:
                break
            pending = 0 if os.WSTOPSIG(status) == signal.SIGTRAP else os.WSTOPSIG(status)
        peak = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{child.pid}/status").read_text())
        ptrace(PTRACE_CONT, child.pid)
        child.wait()
        return int(peak[1])

    def strace_lines(self, shell, arguments):
        if self.start(shell, ["strace", "-o", "trace", self.shells[shell], *arguments]).wait():
            raise Mismatch(f"{shell} failed under strace")
        return len((self.root / "work/trace").read_text().splitlines())

    def medians(self, shells, arguments, rounds, result="output"):
        """Median time of each shell. The order rotates, so that drift in the machine hits all alike."""
        times = {shell: [] for shell in shells}
        results = {}
        for turn in range(rounds):
            first = turn % len(shells)
            for shell in shells[first:] + shells[:first]:
                times[shell].append(self.seconds(shell, arguments))
                results.setdefault((self.root / result).read_bytes(), set()).add(shell)
            if len(results) > 1:
                raise Mismatch("output differs: " + "; ".join(
                    f"{', '.join(sorted(names))} {text[-80:]!r}" for text, names in results.items()))
        return {shell: median(values) for shell, values in times.items()}


class Mismatch(Exception):
    """A shell failed, or gave other output than the rest."""


def columns(values, form):
    return "".join(format(values[shell], form).rjust(9) if shell in values else " " * 9 for shell in ALL_SHELLS)
