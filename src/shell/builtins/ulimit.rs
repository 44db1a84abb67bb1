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
use crate::text::{nth_piece, split_once, up_to};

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
}

const fn kind(letter: u8, resource: u8, unit: Unit) -> Kind {
    Kind { letter, resource: Resource(resource), unit }
}

/// The labels are one text, since a pointer and a length would be as long as most of them.
macro_rules! kinds {
    ($($letter:literal $resource:ident $unit:ident $label:literal;)*) => {
        const KINDS: &[Kind] = &[$(kind($letter, libc::$resource as u8, Unit::$unit),)*];
        const LABELS: &str = concat!($($label, "\0",)*);
    };
}

kinds! {
    b'c'  RLIMIT_CORE        Blocks     "core file size (blocks)";
    b'd'  RLIMIT_DATA        Kibibytes  "data seg size (kb)";
    b'e'  RLIMIT_NICE        One        "scheduling priority";
    b'f'  RLIMIT_FSIZE       Blocks     "file size (blocks)";
    b'i'  RLIMIT_SIGPENDING  One        "pending signals";
    b'l'  RLIMIT_MEMLOCK     Kibibytes  "max locked memory (kb)";
    b'm'  RLIMIT_RSS         Kibibytes  "max memory size (kb)";
    b'n'  RLIMIT_NOFILE      One        "open files";
    b'q'  RLIMIT_MSGQUEUE    One        "POSIX message queues (bytes)";
    b'r'  RLIMIT_RTPRIO      One        "real-time priority";
    b's'  RLIMIT_STACK       Kibibytes  "stack size (kb)";
    b't'  RLIMIT_CPU         One        "cpu time (seconds)";
    b'u'  RLIMIT_NPROC       One        "max user processes";
    b'v'  RLIMIT_AS          Kibibytes  "virtual memory (kb)";
    b'x'  RLIMIT_LOCKS       One        "file locks";
}

fn label(index: usize) -> &'static [u8] {
    nth_piece(LABELS, 0, index as u8)
}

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

impl Bounds {
    /// The one to show.
    fn of(self, limit: Limit) -> u64 {
        if self.hard && !self.soft { limit.hard } else { limit.soft }
    }

    /// `limit` with `value` for those that were named, or for both if none was.
    fn changed(self, limit: Limit, value: u64) -> Limit {
        Limit {
            soft: if self.soft || !self.hard { value } else { limit.soft },
            hard: if self.hard || !self.soft { value } else { limit.hard },
        }
    }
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
        for (index, kind) in KINDS.iter().enumerate() {
            if given.has(kind.letter) || given.has(b'a') || named == 0 && kind.letter == b'f' {
                match value {
                    Some(value) => set_limit(shell, process, kind, bounds, value)?,
                    None => {
                        if named > 1 {
                            show_label(shell, label(index), kind.letter);
                        }
                        show_value(shell, bounds.of(kind.resource.limit().unwrap_or_default()), kind.scale());
                    }
                }
            }
        }
        if operands.is_empty() {
            return Ok(Status::SUCCESS);
        }
    }
}

fn show_label(shell: &mut Shell, label: &[u8], letter: u8) {
    let start = shell.out.len();
    shell.out.print(label);
    shell.out.pad(start, LABEL_WIDTH);
    shell.out.print(&[b'(', b'-', letter, b')', b' ']);
}

fn show_value(shell: &mut Shell, value: u64, scale: u64) {
    match value {
        Limit::NONE => shell.out.print(b"unlimited"),
        _ => push_digits(&mut shell.out, value / scale, 10, 1),
    }
    shell.out.end_line();
}

fn set_limit(shell: &mut Shell, process: OwnProcess, kind: &Kind, bounds: Bounds, text: &[u8]) -> Flow {
    let value = parse_limit(text, kind.scale()).ok_or_else(|| shell.fail(text, "invalid number"))?;
    let limit = bounds.changed(kind.resource.limit().unwrap_or_default(), value);
    shell.forget_limits(process);
    kind.resource.set_limit(process, limit).map_err(|error| {
        let status = shell.warn_errno(text, error);
        shell.abandon(status)
    })
}

/// The one resource that only bash has.
static REAL_TIME: Kind = kind(b'R', libc::RLIMIT_RTTIME as u8, Unit::One);
const REAL_TIME_LABEL: &[u8] = b"real-time non-blocking time (microseconds)";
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
                    return Err(shell.refuse_option(b'-', letter));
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
        let (kind, label) = match KINDS.iter().position(|kind| kind.letter == letter) {
            Some(index) => (&KINDS[index], label(index)),
            None if letter == REAL_TIME.letter => (&REAL_TIME, REAL_TIME_LABEL),
            None => {
                return Self { letter, resource: None, scale: 512, name: b"pipe size", unit: b"512 bytes" };
            }
        };
        let (name, unit) = split_once(label, b'(');
        let (unit, scale): (&[u8], _) = match kind.unit {
            Unit::Kibibytes => (b"kbytes", 1024),
            Unit::Blocks => (b"blocks", if shell.is_on(Opt::POSIX) { 512 } else { 1024 }),
            Unit::One => (up_to(unit.unwrap_or_default(), b')'), 1),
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
        show_value(shell, bounds.of(self.limit()), self.scale);
    }

    fn set(&self, shell: &mut Shell, process: OwnProcess, bounds: Bounds, text: &[u8]) -> Flow {
        let limit = self.limit();
        let value = match text {
            b"hard" => limit.hard,
            b"soft" => limit.soft,
            b"" => 0,
            _ => parse_limit(text, self.scale).ok_or_else(|| {
                let is_number = parse_digits(text, 10).is_some();
                shell.fail(text, if is_number { "limit out of range" } else { "invalid number" })
            })?,
        };
        let limit = bounds.changed(limit, value);
        shell.forget_limits(process);
        let result = self.resource.map_or(Err(Errno::INVALID), |resource| resource.set_limit(process, limit));
        result.map_err(|error| {
            let status = shell.warn_plainly(&[self.name, b": cannot modify limit"], error.text());
            shell.abandon(status)
        })
    }
}
