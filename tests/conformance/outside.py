"""The outside cases, their runner, and our lists of them. docs/contributing.md says what they are."""
import re
import sys
from importlib.machinery import SourceFileLoader
from pathlib import Path

HERE = Path(__file__).resolve().parent
# The files that hold each applet's cases. The two sets may give one id to different cases.
FILES = {"ash": ["cases/*", "*.cases", "reported/*-ash.cases"], "bash": ["bash/*.*", "reported/*-bash.cases"]}


def id_of(case):
    return case["id"].split()[0]


def wrappers_that_pass(reason):
    note = re.search(r"\(passes under: (.*)\)$", reason)
    return note[1].split(", ") if note else []


class Outside:
    def __init__(self, folder):
        self.folder = Path(folder).resolve()
        if not (self.folder / "run").is_file():
            sys.exit(f"{folder} does not hold the outside cases")
        self.runner = SourceFileLoader("runner", str(self.folder / "run")).load_module()

    def load(self, patterns):
        files = [file for pattern in patterns for file in sorted(self.folder.glob(pattern))]
        return [case for file in files for case in self.runner.load(file)]

    def listed(self, name, *applets):
        """The reason for each id in one of our lists. Each must be a case of one of the applets."""
        known = {id_of(case) for applet in applets for case in self.load(FILES[applet])}
        lines = (HERE / name).read_text().splitlines()
        entries = [line.split(maxsplit=1) for line in lines if line.strip() and not line.startswith("#")]
        faults = [f"{name}: {entry[0]} has no reason" for entry in entries if len(entry) == 1]
        faults += [f"{name}: {entry[0]} is no case" for entry in entries if entry[0] not in known]
        if faults:
            sys.exit("\n".join(faults))
        return dict(entries)

    def exceptions(self, applet, wrapper=None):
        """The ids that must fail."""
        listed = self.listed(f"{applet}-exceptions", applet)
        return {id for id, reason in listed.items() if wrapper not in wrappers_that_pass(reason)}

    def racing(self):
        return set(self.listed("racing-cases", *FILES))

    def faults(self, binary, applet, cases):
        """Runs the cases. For each, what went wrong, or None."""
        bed = self.runner.Bed(str(binary), applet)
        try:
            return [self.fault(case, *outcome) for case, outcome in zip(cases, bed.run_all(cases))]
        finally:
            bed.close()

    def fault(self, case, stdout, status, stderr):
        wanted = self.runner.raw(case["stdout"])
        if stdout == wanted and self.runner.status_matches(case["status"], status):
            return None
        return (f"wanted status {case['status']} and {wanted[:500]!r}\n"
                f"  got status {status} and {stdout[:500]!r}\n  stderr {stderr[:200]!r}")


def judge(case, fault, exceptions, name):
    """Turns what is wrong with a case into what is wrong with the run: a listed case must have a fault."""
    if id_of(case) not in exceptions:
        return fault
    return None if fault else f"it needs no exception: take it out of tests/conformance/{name}"


def report(case, fault):
    print(f"FAILED {ascii(case['id'])[1:-1]}\n  {fault}")
