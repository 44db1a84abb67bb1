//! `ulimit`.

use super::messages::joined;
use crate::memory::vector::Vector;
use crate::rules::Rule;
use crate::shell::state::builtin::Operands;
use crate::shell::state::options::Opt;
use crate::shell::{Flow, Shell, Status};
use crate::sys::resource::{Limit, Resource};
use crate::sys::{Errno, OwnProcess};
use crate::text::number::{parse_digits, push_digits};
use crate::text::split_once;

#[derive(Clone, Copy)]
enum Unit {
    One,
    Blocks,
    Kibibytes,
}

struct Kind {
    letter: u8,
    resource: Resource,
    unit: Unit,
    label: &'static str,
}

const fn kind(letter: u8, resource: u8, unit: Unit, label: &'static str) -> Kind {
    Kind { letter, resource: Resource(resource), unit, label }
}

static KINDS: [Kind; 15] = [
    kind(b'c', libc::RLIMIT_CORE as u8, Unit::Blocks, "core file size (blocks)"),
    kind(b'd', libc::RLIMIT_DATA as u8, Unit::Kibibytes, "data seg size (kb)"),
    kind(b'e', libc::RLIMIT_NICE as u8, Unit::One, "scheduling priority"),
    kind(b'f', libc::RLIMIT_FSIZE as u8, Unit::Blocks, "file size (blocks)"),
    kind(b'i', libc::RLIMIT_SIGPENDING as u8, Unit::One, "pending signals"),
    kind(b'l', libc::RLIMIT_MEMLOCK as u8, Unit::Kibibytes, "max locked memory (kb)"),
    kind(b'm', libc::RLIMIT_RSS as u8, Unit::Kibibytes, "max memory size (kb)"),
    kind(b'n', libc::RLIMIT_NOFILE as u8, Unit::One, "open files"),
    kind(b'q', libc::RLIMIT_MSGQUEUE as u8, Unit::One, "POSIX message queues (bytes)"),
    kind(b'r', libc::RLIMIT_RTPRIO as u8, Unit::One, "real-time priority"),
    kind(b's', libc::RLIMIT_STACK as u8, Unit::Kibibytes, "stack size (kb)"),
    kind(b't', libc::RLIMIT_CPU as u8, Unit::One, "cpu time (seconds)"),
    kind(b'u', libc::RLIMIT_NPROC as u8, Unit::One, "max user processes"),
    kind(b'v', libc::RLIMIT_AS as u8, Unit::Kibibytes, "virtual memory (kb)"),
    kind(b'x', libc::RLIMIT_LOCKS as u8, Unit::One, "file locks"),
];

impl Kind {
    /// What the kernel counts for each one that a script does.
    fn scale(&self) -> u64 {
        match self.unit {
            Unit::One => 1,
            Unit::Blocks => 512,
            Unit::Kibibytes => 1024,
        }
    }
}

const LABEL_WIDTH: usize = 32;

fn parse_limit(text: &[u8], scale: u64) -> Option<u64> {
    if text == b"unlimited" {
        return Some(Limit::NONE);
    }
    parse_digits(text, 10)?.checked_mul(scale)
}

/// Which of a resource's two limits were named.
#[derive(Clone, Copy)]
struct Bounds {
    hard: bool,
    soft: bool,
}

pub fn ulimit(shell: &mut Shell, mut operands: Operands, process: OwnProcess) -> Flow<Status> {
    const OPTIONS: &str = "cdefilmnqrstuvxaHS";
    if shell.follows(Rule::UlimitCountsKibibytes) {
        return ulimit_as_bash(shell, operands, process);
    }
    let mut bounds = Bounds { hard: false, soft: false };
    // As in ash, each resource may have a value of its own: `ulimit -c 0 -n 64`.
    loop {
        let given = shell.take_flags(&mut operands, OPTIONS)?;
        bounds = Bounds { hard: bounds.hard || given.has(b'H'), soft: bounds.soft || given.has(b'S') };
        let named = KINDS.iter().filter(|kind| given.has(kind.letter) || given.has(b'a')).count();
        let value = operands.split_off_first();
        if value.is_some() && named > 1 {
            return Err(shell.fail_with("a value needs a single resource"));
        }
        for kind in &KINDS {
            if given.has(kind.letter) || given.has(b'a') || named == 0 && kind.letter == b'f' {
                match value {
                    Some(value) => set_limit(shell, process, kind, bounds, value)?,
                    None => show_limit(shell, kind, bounds, named > 1),
                }
            }
        }
        if operands.is_empty() {
            return Ok(Status::SUCCESS);
        }
    }
}

fn show_limit(shell: &mut Shell, kind: &Kind, bounds: Bounds, is_labelled: bool) {
    if is_labelled {
        let start = shell.out.len();
        shell.out.print(kind.label.as_bytes());
        shell.out.pad(start, LABEL_WIDTH);
        shell.out.print(&[b'(', b'-', kind.letter, b')', b' ']);
    }
    let limit = kind.resource.limit().unwrap_or_default();
    match if bounds.hard && !bounds.soft { limit.hard } else { limit.soft } {
        Limit::NONE => shell.out.print(b"unlimited"),
        value => push_digits(&mut shell.out, value / kind.scale(), 10, 1),
    }
    shell.out.push(b'\n');
}

fn set_limit(shell: &mut Shell, process: OwnProcess, kind: &Kind, bounds: Bounds, text: &[u8]) -> Flow {
    let value = parse_limit(text, kind.scale()).ok_or_else(|| shell.fail(text, "invalid number"))?;
    let mut limit = kind.resource.limit().unwrap_or_default();
    if bounds.soft || !bounds.hard {
        limit.soft = value;
    }
    if bounds.hard || !bounds.soft {
        limit.hard = value;
    }
    shell.forget_limits(process);
    kind.resource.set_limit(process, limit).map_err(|error| {
        let status = shell.warn_errno(text, error);
        shell.abandon(status)
    })
}

/// The one resource that only bash has.
static REAL_TIME: Kind =
    kind(b'R', libc::RLIMIT_RTTIME as u8, Unit::One, "real-time non-blocking time (microseconds)");
/// Every resource of bash, in the order of its table. `p`, the size of a pipe, is no limit of the kernel's.
const BASH_LETTERS: &[u8] = b"Rcdefilmnpqrstuvx";

/// Each letter may have a value, and `-H` and `-S` count for all of them wherever they stand.
fn ulimit_as_bash(shell: &mut Shell, mut operands: Operands, process: OwnProcess) -> Flow<Status> {
    let (mut bounds, mut shows_all) = (Bounds { hard: false, soft: false }, false);
    let mut requests = Vector::<(u8, Option<&[u8]>)>::new();
    while let [[b'-', group @ ..], rest @ ..] = operands
        && !group.is_empty()
    {
        operands = rest;
        if group == b"-" {
            break;
        }
        let mut group = group;
        while let Some(&letter) = group.split_off_first() {
            match letter {
                b'H' => bounds.hard = true,
                b'S' => bounds.soft = true,
                b'a' => shows_all = true,
                _ if !BASH_LETTERS.contains(&letter) => {
                    return Err(shell.fail_usage(&[b'-', letter], "invalid option"));
                }
                _ if !group.is_empty() => requests.push((letter, Some(core::mem::take(&mut group)))),
                _ if matches!(operands.first(), Some([b'-', _, ..])) => requests.push((letter, None)),
                _ => requests.push((letter, operands.split_off_first().copied())),
            }
        }
    }
    if shows_all {
        requests.clear();
        BASH_LETTERS.iter().for_each(|&letter| requests.push((letter, None)));
    } else {
        let (letter, value) = requests.pop().unwrap_or((b'f', None));
        requests.push((letter, value.or(operands.first().copied())));
    }
    for &(letter, value) in &requests {
        let row = BashRow::of(shell, letter);
        match value {
            Some(value) => row.set(shell, process, bounds, value)?,
            None => row.show(shell, bounds, requests.len() > 1),
        }
    }
    Ok(Status::SUCCESS)
}

/// A resource as bash names and counts it.
struct BashRow {
    letter: u8,
    /// `None` for the size of a pipe.
    resource: Option<Resource>,
    scale: u64,
    name: &'static [u8],
    unit: &'static [u8],
}

impl BashRow {
    fn of(shell: &Shell, letter: u8) -> Self {
        let Some(kind) = KINDS.iter().chain([&REAL_TIME]).find(|kind| kind.letter == letter) else {
            return Self { letter, resource: None, scale: 512, name: b"pipe size", unit: b"512 bytes" };
        };
        let (name, unit) = split_once(kind.label.as_bytes(), b'(');
        let (unit, scale): (&[u8], _) = match kind.unit {
            Unit::Kibibytes => (b"kbytes", 1024),
            Unit::Blocks => (b"blocks", if shell.is_on(Opt::POSIX) { 512 } else { 1024 }),
            Unit::One => (split_once(unit.unwrap_or_default(), b')').0, 1),
        };
        Self { letter, resource: Some(kind.resource), scale, name: crate::text::trim(name), unit }
    }

    fn limit(&self) -> Limit {
        const PIPE: Limit = Limit { soft: libc::PIPE_BUF as u64, hard: libc::PIPE_BUF as u64 };
        self.resource.map_or(PIPE, |resource| resource.limit().unwrap_or_default())
    }

    fn show(&self, shell: &mut Shell, bounds: Bounds, is_labelled: bool) {
        const COLUMN: usize = 20;
        if is_labelled {
            let start = shell.out.len();
            let comma: &[u8] = if self.unit.is_empty() { b"" } else { b", " };
            let unit = joined(&[b"(", self.unit, comma, &[b'-', self.letter], b") "]);
            shell.out.print(self.name);
            shell.out.pad(start, COLUMN);
            let end = shell.out.len();
            shell.out.pad(end, 1 + COLUMN.saturating_sub(unit.len()));
            shell.out.print(&unit);
        }
        match if bounds.hard && !bounds.soft { self.limit().hard } else { self.limit().soft } {
            Limit::NONE => shell.out.print(b"unlimited"),
            value => push_digits(&mut shell.out, value / self.scale, 10, 1),
        }
        shell.out.push(b'\n');
    }

    fn set(&self, shell: &mut Shell, process: OwnProcess, bounds: Bounds, text: &[u8]) -> Flow {
        let mut limit = self.limit();
        let value = match text {
            b"hard" => limit.hard,
            b"soft" => limit.soft,
            b"" => 0,
            _ => parse_limit(text, self.scale).ok_or_else(|| {
                let is_number = parse_digits(text, 10).is_some();
                shell.fail(text, if is_number { "limit out of range" } else { "invalid number" })
            })?,
        };
        if bounds.soft || !bounds.hard {
            limit.soft = value;
        }
        if bounds.hard || !bounds.soft {
            limit.hard = value;
        }
        shell.forget_limits(process);
        let result = self.resource.map_or(Err(Errno::INVALID), |resource| resource.set_limit(process, limit));
        result.map_err(|error| {
            let status = shell.warn_plainly(&[self.name, b": cannot modify limit"], error.text());
            shell.abandon(status)
        })
    }
}
