//! `ulimit` and `times`.

use super::Operands;
use crate::shell::{Flow, Shell, Status};
use crate::sys::Plain;
use crate::sys::resource::{Limit, Resource, processor_times};
use crate::text::nth_piece;
use crate::text::number::{parse_digits, push_digits};

/// An option's letter, its resource, and how far its unit shifts a value.
struct Kind(u8, Resource, u8);

const BLOCKS: u8 = 9;
const KIBIBYTES: u8 = 10;

static KINDS: [Kind; 15] = [
    Kind(b'c', Resource(libc::RLIMIT_CORE as u8), BLOCKS),
    Kind(b'd', Resource(libc::RLIMIT_DATA as u8), KIBIBYTES),
    Kind(b'e', Resource(libc::RLIMIT_NICE as u8), 0),
    Kind(b'f', Resource(libc::RLIMIT_FSIZE as u8), BLOCKS),
    Kind(b'i', Resource(libc::RLIMIT_SIGPENDING as u8), 0),
    Kind(b'l', Resource(libc::RLIMIT_MEMLOCK as u8), KIBIBYTES),
    Kind(b'm', Resource(libc::RLIMIT_RSS as u8), KIBIBYTES),
    Kind(b'n', Resource(libc::RLIMIT_NOFILE as u8), 0),
    Kind(b'q', Resource(libc::RLIMIT_MSGQUEUE as u8), 0),
    Kind(b'r', Resource(libc::RLIMIT_RTPRIO as u8), 0),
    Kind(b's', Resource(libc::RLIMIT_STACK as u8), KIBIBYTES),
    Kind(b't', Resource(libc::RLIMIT_CPU as u8), 0),
    Kind(b'u', Resource(libc::RLIMIT_NPROC as u8), 0),
    Kind(b'v', Resource(libc::RLIMIT_AS as u8), KIBIBYTES),
    Kind(b'x', Resource(libc::RLIMIT_LOCKS as u8), 0),
];

/// In the order of `KINDS`.
const LABELS: &str = "core file size (blocks),data seg size (kb),scheduling priority,file size (blocks),\
    pending signals,max locked memory (kb),max memory size (kb),open files,POSIX message queues (bytes),\
    real-time priority,stack size (kb),cpu time (seconds),max user processes,virtual memory (kb),file locks";
const LABEL_WIDTH: usize = 32;

fn parse_limit(text: &[u8], shift: u8) -> Option<u64> {
    if text == b"unlimited" {
        return Some(Limit::NONE);
    }
    parse_digits(text, 10)?.checked_mul(1 << shift)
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
        let named = KINDS.iter().filter(|kind| given.has(kind.0) || given.has(b'a')).count();
        let value = operands.split_off_first();
        if value.is_some() && named > 1 {
            return Err(shell.fail_with("a value needs a single resource"));
        }
        for (index, kind) in KINDS.iter().enumerate() {
            if given.has(kind.0) || given.has(b'a') || named == 0 && kind.0 == b'f' {
                match value {
                    Some(value) => shell.set_limit(plain, kind, bounds, value)?,
                    None => shell.show_limit(kind, bounds, (named > 1).then_some(index as u8)),
                }
            }
        }
        if operands.is_empty() {
            return Ok(Status::SUCCESS);
        }
    }
}

impl Shell {
    fn show_limit(&mut self, Kind(letter, resource, shift): &Kind, bounds: Bounds, label: Option<u8>) {
        if let Some(label) = label {
            let start = self.out.len();
            self.print(nth_piece(LABELS, b',', label));
            self.pad(start, LABEL_WIDTH);
            self.print(&[b'(', b'-', *letter, b')', b' ']);
        }
        let limit = resource.limit().unwrap_or_default();
        match if bounds.hard && !bounds.soft { limit.hard } else { limit.soft } {
            Limit::NONE => self.print(b"unlimited"),
            value => push_digits(&mut self.out, value >> shift, 10, 1),
        }
        self.out.push(b'\n');
    }

    fn set_limit(
        &mut self,
        plain: Plain,
        Kind(_, resource, shift): &Kind,
        bounds: Bounds,
        text: &[u8],
    ) -> Flow {
        let value = parse_limit(text, *shift).ok_or_else(|| self.fail(text, "invalid number"))?;
        let mut limit = resource.limit().unwrap_or_default();
        if bounds.soft || !bounds.hard {
            limit.soft = value;
        }
        if bounds.hard || !bounds.soft {
            limit.hard = value;
        }
        self.allowance.room = None;
        resource.set_limit(plain, limit).map_err(|error| {
            let status = self.warn_errno(text, error);
            self.abandon(status)
        })
    }
}

pub fn times(shell: &mut Shell, _: Operands, plain: Plain) -> Flow<Status> {
    for (index, &hundredths) in processor_times(plain).iter().enumerate() {
        let (out, hundredths) = (&mut shell.out, hundredths as u64);
        push_digits(out, hundredths / 6000, 10, 1);
        out.push(b'm');
        push_digits(out, hundredths % 6000 * 10, 10, 4);
        out.insert(out.len() - 3, b'.');
        out.append(if index % 2 == 0 { b"s " } else { b"s\n" });
    }
    Ok(Status::SUCCESS)
}
