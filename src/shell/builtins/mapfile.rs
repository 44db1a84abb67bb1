//! `mapfile`, also called `readarray`.

use super::callback::run_callback;
use super::flags::Flags;
use super::read::{indexed_array, open_descriptor};
use crate::memory::vector::Bytes;
use crate::shell::run::line::Record;
use crate::shell::state::builtin::Operands;
use crate::shell::words::assign::literal;
use crate::shell::words::quote::quote;
use crate::shell::{Flow, Shell, Status};
use crate::syntax::tree::Update;
use crate::sys::{Errno, Fd, OwnProcess};
use crate::text::number::{parse_natural, push_decimal};
use crate::text::trim;

const BLOCK: usize = 1 << 15;

fn number(shell: &mut Shell, text: &[u8], least: i32, cause: &str) -> Flow<i64> {
    let number = parse_natural(trim(text)).filter(|&number| number >= least);
    number.map(i64::from).ok_or_else(|| shell.fail(text, cause))
}

fn call_of(callback: &[u8], index: i64, line: &[u8]) -> Bytes {
    let mut call = Bytes::of(callback);
    call.push(b' ');
    push_decimal(&mut call, index);
    call.push(b' ');
    quote(&mut call, line);
    call
}

pub fn mapfile(shell: &mut Shell, operands: Operands, process: OwnProcess) -> Flow<Status> {
    let (mut fd, mut delimiter, mut trims) = (Fd::STDIN, b'\n', false);
    let (mut wanted, mut skipped, mut origin) = (0, 0, None);
    let (mut callback, mut quantum) = (None, 5000);
    let mut flags = Flags::new(operands, "td:n:s:O:u:C:c:");
    while let Some(letter) = flags.next(shell)? {
        match letter {
            b't' => trims = true,
            b'd' => delimiter = flags.argument.first().copied().unwrap_or(0),
            b'n' => wanted = number(shell, flags.argument, 0, "invalid line count")?,
            b's' => skipped = number(shell, flags.argument, 0, "invalid line count")?,
            b'O' => origin = Some(number(shell, flags.argument, 0, "invalid array origin")?),
            b'c' => quantum = number(shell, flags.argument, 1, "invalid callback quantum")?,
            b'u' => fd = open_descriptor(shell, process, flags.argument)?,
            _ => callback = Some(flags.argument),
        }
    }
    let symbol = indexed_array(shell, flags.operands.first().copied().unwrap_or(b"MAPFILE"))?;
    // A trap or the callback may unset it.
    let _pin = shell.variables.names().pin(symbol);
    shell.assign(
        symbol,
        None,
        if origin.is_some() { Update::Append } else { Update::Replace },
        literal::EMPTY,
    )?;
    let (mut buffer, mut index) = (Bytes::new(), origin.unwrap_or(0));
    let end = if wanted == 0 { i64::MAX } else { index + wanted };
    while index < end {
        let seen = buffer.len();
        // Only a count or a callback leaves anything for another command.
        let count = if shell.descriptors.is_own(fd) {
            Err(Errno::CLOSED)
        } else if wanted == 0 && callback.is_none() {
            process.read(fd, &mut buffer, BLOCK)
        } else {
            shell.read_some(
                process,
                &Record { fd, delimiter: Some(delimiter), room: usize::MAX },
                &mut buffer,
            )
        };
        let has_more = match count {
            Err(Errno::INTERRUPTED) => shell.handle_signals().map(|()| true)?,
            // A callback closes the descriptor to stop the reading.
            Err(Errno::IS_A_DIRECTORY | Errno::CLOSED) => false,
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
                let line = &line[..memchr::memchr(0, line).unwrap_or(line.len())];
                if let Some(callback) = callback
                    && (index - origin.unwrap_or(0) + 1) % quantum == 0
                {
                    run_callback(shell, call_of(callback, index, line))?;
                }
                shell.assign(symbol, Some(index), Update::Replace, line)?;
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
