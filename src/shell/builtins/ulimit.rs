//! `ulimit`.

use crate::shell::builtin::Operands;
use crate::shell::{Flow, Shell, Status};
use crate::sys::Plain;
use crate::sys::resource::{Limit, Resource};
use crate::text::number::{parse_digits, push_digits};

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

pub fn ulimit(shell: &mut Shell, mut operands: Operands, plain: Plain) -> Flow<Status> {
    const OPTIONS: &str = "cdefilmnqrstuvxaHS";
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
                    Some(value) => shell.set_limit(plain, kind, bounds, value)?,
                    None => shell.show_limit(kind, bounds, named > 1),
                }
            }
        }
        if operands.is_empty() {
            return Ok(Status::SUCCESS);
        }
    }
}

impl Shell {
    fn show_limit(&mut self, kind: &Kind, bounds: Bounds, is_labelled: bool) {
        if is_labelled {
            let start = self.out.len();
            self.print(kind.label.as_bytes());
            self.pad(start, LABEL_WIDTH);
            self.print(&[b'(', b'-', kind.letter, b')', b' ']);
        }
        let limit = kind.resource.limit().unwrap_or_default();
        match if bounds.hard && !bounds.soft { limit.hard } else { limit.soft } {
            Limit::NONE => self.print(b"unlimited"),
            value => push_digits(&mut self.out, value / kind.scale(), 10, 1),
        }
        self.out.push(b'\n');
    }

    fn set_limit(&mut self, plain: Plain, kind: &Kind, bounds: Bounds, text: &[u8]) -> Flow {
        let value = parse_limit(text, kind.scale()).ok_or_else(|| self.fail(text, "invalid number"))?;
        let mut limit = kind.resource.limit().unwrap_or_default();
        if bounds.soft || !bounds.hard {
            limit.soft = value;
        }
        if bounds.hard || !bounds.soft {
            limit.hard = value;
        }
        self.allowance.room = None;
        kind.resource.set_limit(plain, limit).map_err(|error| {
            let status = self.warn_errno(text, error);
            self.abandon(status)
        })
    }
}
