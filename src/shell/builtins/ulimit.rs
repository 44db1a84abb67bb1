//! `ulimit` and `times`.

use super::{Flags, Operands};
use crate::number::push_digits;
use crate::shell::{Flow, Shell, Status};
use crate::sys::resource::{Limit, Resource, processor_times};
use crate::text::pieces;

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
    text.first()?;
    let units = text.iter().try_fold(0u64, |value, byte| {
        value.checked_mul(10)?.checked_add(char::from(*byte).to_digit(10)?.into())
    });
    units?.checked_mul(1 << shift)
}

pub fn ulimit(shell: &mut Shell, operands: Operands) -> Flow<Status> {
    // As in ash, each resource may have a value of its own: `ulimit -c 0 -n 64`.
    let mut values: [Option<Option<&[u8]>>; KINDS.len()] = [None; KINDS.len()];
    let (mut flags, mut hard, mut soft) = (Flags::new(operands, "HSacdefilmnqrstuvx"), false, false);
    let index_of = |letter| KINDS.iter().position(|kind| kind.0 == letter);
    let mut last = None;
    loop {
        match flags.next(shell)? {
            Some(b'H') => hard = true,
            Some(b'S') => soft = true,
            Some(letter) => {
                last = index_of(letter);
                for index in last.map_or(0..KINDS.len(), |index| index..index + 1) {
                    values[index] = Some(None);
                }
            }
            None => {
                let is_default = values.iter().all(Option::is_none);
                let value = flags.operands.split_off_first().copied();
                match if is_default { index_of(b'f') } else { last.take() } {
                    Some(index) => values[index] = Some(value),
                    None if value.is_some() => return Err(shell.fail_with("too many operands")),
                    None => {}
                }
                if value.is_none() {
                    break;
                }
            }
        }
    }
    let has_labels = values.iter().filter(|value| **value == Some(None)).count() > 1;
    for ((Kind(letter, resource, shift), label), value) in
        KINDS.iter().zip(pieces(LABELS.as_bytes(), b',')).zip(values)
    {
        let Some(value) = value else { continue };
        let mut limit = resource.limit().map_err(|error| shell.fail_errno(label, error))?;
        let Some(text) = value else {
            if has_labels {
                let start = shell.out.len();
                shell.print(label);
                shell.pad(start, LABEL_WIDTH);
                shell.print(&[b'(', b'-', *letter, b')', b' ']);
            }
            match if hard && !soft { limit.hard } else { limit.soft } {
                Limit::NONE => shell.print(b"unlimited"),
                value => push_digits(&mut shell.out, value >> shift, 10, 1),
            }
            shell.out.push(b'\n');
            continue;
        };
        let Some(value) = parse_limit(text, *shift) else { return Ok(shell.warn(text, "invalid number")) };
        if soft || !hard {
            limit.soft = value;
        }
        if hard || !soft {
            limit.hard = value;
        }
        if let Err(error) = resource.set_limit(limit) {
            return Ok(shell.warn_errno(text, error));
        }
    }
    Ok(Status::SUCCESS)
}

pub fn times(shell: &mut Shell, _: Operands) -> Flow<Status> {
    for (index, hundredths) in processor_times().into_iter().enumerate() {
        let hundredths = hundredths as u64;
        for (value, width, unit) in
            [(hundredths / 6000, 1, b'm'), (hundredths / 100 % 60, 1, b'.'), (hundredths % 100 * 10, 3, b's')]
        {
            push_digits(&mut shell.out, value, 10, width);
            shell.out.push(unit);
        }
        shell.out.push(if index % 2 == 0 { b' ' } else { b'\n' });
    }
    Ok(Status::SUCCESS)
}
