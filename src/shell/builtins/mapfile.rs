//! `mapfile`, also called `readarray`.

use super::flags::Flags;
use crate::memory::vector::Bytes;
use crate::profile::UNSUPPORTED;
use crate::shell::assign::literal;
use crate::shell::builtin::Operands;
use crate::shell::line::Record;
use crate::shell::{Flow, Shell, Status};
use crate::syntax::tree::Update;
use crate::sys::{Errno, Fd, Plain};

const BLOCK: usize = 1 << 15;

pub fn mapfile(shell: &mut Shell, operands: Operands, plain: Plain) -> Flow<Status> {
    let (mut fd, mut delimiter, mut trims) = (Fd::STDIN, b'\n', false);
    let (mut wanted, mut skipped, mut origin) = (0, 0, None);
    let mut flags = Flags::new(operands, "td:n:s:O:u:C:c:");
    while let Some(letter) = flags.next(shell)? {
        match letter {
            b't' => trims = true,
            b'd' => delimiter = flags.argument.first().copied().unwrap_or(0),
            b'n' => wanted = shell.natural(flags.argument)?,
            b's' => skipped = shell.natural(flags.argument)?,
            b'O' => origin = Some(shell.natural(flags.argument)?.into()),
            b'u' => fd = Fd(shell.natural(flags.argument)?),
            _ => return Err(shell.fail_usage(&[b'-', letter], UNSUPPORTED)),
        }
    }
    let symbol = shell.valid_name(flags.operands.first().copied().unwrap_or(b"MAPFILE"))?;
    if shell.is_table(symbol) {
        return Err(shell.fail_with("not an indexed array"));
    }
    shell.assign(
        symbol,
        None,
        if origin.is_some() { Update::Append } else { Update::Replace },
        literal::EMPTY,
    )?;
    let (mut buffer, mut index) = (Bytes::new(), origin.unwrap_or(0));
    let end = if wanted == 0 { i64::MAX } else { index + i64::from(wanted) };
    while index < end {
        let seen = buffer.len();
        // Only with a count is there anything to leave for the next command.
        let count = if shell.descriptors.is_own(fd) {
            Err(Errno::CLOSED)
        } else if wanted == 0 {
            plain.read(fd, &mut buffer, BLOCK)
        } else {
            shell.read_some(plain, &Record { fd, delimiter: Some(delimiter), room: usize::MAX }, &mut buffer)
        };
        let has_more = match count {
            Err(Errno::INTERRUPTED) => shell.handle_signals().map(|()| true)?,
            result => result.map_err(|error| shell.fail_errno(b"input", error))? > 0,
        };
        let (mut start, mut searched) = (0, seen);
        while start < buffer.len() {
            let found = memchr::memchr(delimiter, &buffer[searched..]).map(|offset| searched + offset);
            let Some(line_end) = found.or((!has_more).then_some(buffer.len())) else { break };
            searched = (line_end + 1).min(buffer.len());
            let line = &buffer[start..if trims { line_end } else { searched }];
            if skipped > 0 {
                skipped -= 1;
            } else {
                shell.assign(
                    symbol,
                    Some(index),
                    Update::Replace,
                    &line[..memchr::memchr(0, line).unwrap_or(line.len())],
                )?;
                index += 1;
            }
            start = searched;
        }
        buffer.remove_range(0, start);
        if !has_more {
            break;
        }
    }
    Ok(Status::SUCCESS)
}
