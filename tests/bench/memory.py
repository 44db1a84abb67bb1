"""Private dirty memory of an idle shell that has read libraries: what each further such shell costs a machine."""
import re
import subprocess
from pathlib import Path
from statistics import median

from harness import ALL_SHELLS, HERE, NAMES, Mismatch, columns

# ksh93 has no `local`.
SHELLS = [shell for shell in ALL_SHELLS if shell != "ksh93"]
MOST_KB_WHEN_EMPTY = 28
IDLE = "echo idle; read -r line; exit 0"


def library(bench, name, copies):
    """Write a library made of copies of router.in. Returns the line that reads it, and a call of each function."""
    template = (HERE / "router.in").read_text()
    text = "".join(template.replace("%NAME%", name + letter) for letter in "abcd"[:copies])
    (bench.root / f"lib/{name}.sh").write_text(text)
    functions = re.findall(r"^(\w+)\(\)", text, re.MULTILINE)
    return f". ../lib/{name}.sh\n", "".join(f"{function} lan eth0 1\n" for function in functions)


def dirty_kb(bench, shell, script):
    """The figure once the script has run, and what it wrote."""
    command = [bench.shells[shell], "-c", script + IDLE]
    with bench.start(shell, command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as child:
        output = b""
        while (line := child.stdout.readline()) != b"idle\n":
            if not line:
                raise Mismatch(f"{shell} ended early, with status {child.wait()}")
            output += line
        rollup = Path(f"/proc/{child.pid}/smaps_rollup").read_text()
    return int(re.search(r"Private_Dirty:\s*(\d+)", rollup)[1]), output


def row(bench, name, script, rounds):
    """Print the median of each shell and leave the line open. Returns brackish's, and its share of ash's."""
    runs = {shell: [dirty_kb(bench, shell, script) for _ in range(rounds)] for shell in SHELLS}
    if len({output for results in runs.values() for _, output in results}) > 1:
        raise Mismatch(f"output differs in: {name}")
    sizes = {shell: median(size for size, _ in results) for shell, results in runs.items()}
    share = sizes["brackish"] / sizes["busybox"]
    print(f"{name:14}{columns(sizes, '.0f')}{share:8.2f}", end="")
    return sizes["brackish"], share


def memory(bench, rounds):
    read_one, _ = library(bench, "base", 4)
    libraries = [library(bench, f"dev{number}", copies) for number, copies in enumerate([2, 2, 3] * 5)]
    reads, calls = map("".join, zip(*libraries))
    (bench.root / "lib/calls.sh").write_text(calls)
    call_all = '. ../lib/calls.sh; echo "$answer $STATE_lan_address $STATE_lan_members"\n'

    print(f"\n{'Idle shell':14}{'private dirty KB':>45}\n{'':14}{NAMES}  to ash  target")
    # The stack starts at a random place, which moves this small figure by a page either way.
    size, _ = row(bench, "nothing read", "", rounds * 9)
    print(f"{MOST_KB_WHEN_EMPTY:5} KB {'ok' if size <= MOST_KB_WHEN_EMPTY else 'MISS'}")
    for name, script, target in [
        ("1 library", read_one, 0.8),
        ("15 libraries", reads, 0.6),
        ("called once", reads + call_all, 1.5),
        ("called 20x", f"{reads}for round in {'x ' * 20}; do {call_all}done\n", None),
    ]:
        _, share = row(bench, name, script, rounds)
        print(f"{target:8} {'ok' if share <= target else 'MISS'}" if target else "")
