//! `history` under the name `bash`.

use crate::history::CommandLine;
use crate::history::bash::Echo;
use crate::history::file::{Change, Tail};
use crate::memory::vector::Bytes;
use crate::profile::Bash;
use crate::shell::builtins::flags::Flags;
use crate::shell::state::builtin::Operands;
use crate::shell::state::options::Opt;
use crate::shell::words::date::push_time;
use crate::shell::{Flow, Shell, Status};
use crate::sys::OwnProcess;
use crate::text::number::parse_decimal;
use crate::text::{join_words, position, trim};

/// `history [-c] [-d OFFSET] [COUNT]`, `history -anrw [FILE]` and `history -ps WORD...`
pub fn history(shell: &mut Shell, operands: Operands, process: OwnProcess, bash: Bash) -> Flow<Status> {
    let mut flags = Flags::new(operands, "acd:npsrw");
    let (mut letters, mut file_action) = (Bytes::new(), None);
    while let Some(letter) = flags.next(shell)? {
        letters.push(letter);
        if position(b"anrw", letter).is_some() && *file_action.get_or_insert(letter) != letter {
            return Err(shell.fail_with("cannot use more than one of -anrw"));
        }
    }
    let (has, operands) = (|letter| position(&letters, letter).is_some(), flags.operands);
    if has(b'c') {
        shell.change_history(process).clear();
        if operands.is_empty() {
            return Ok(Status::SUCCESS);
        }
    }
    if has(b's') {
        store(shell, operands, process);
    } else if has(b'p') {
        return print_expanded(shell, operands, process);
    } else if has(b'd') {
        return Ok(delete(shell, flags.argument, process));
    } else if let Some(letter) = file_action {
        return Ok(use_file(shell, letter, operands, process, bash));
    } else if !has(b'c') {
        list(shell, operands)?;
    }
    Ok(Status::SUCCESS)
}

/// `-s`
fn store(shell: &mut Shell, words: Operands, process: OwnProcess) {
    if !words.is_empty() {
        // It takes the place of its own line, but not of one that ran it through `eval` or `.`.
        if shell.context.texts == 0 {
            shell.change_history(process).drop_present();
        }
        shell.record_command(process, &join_words(words), Echo::Shown);
    }
}

/// `-p`
fn print_expanded(shell: &mut Shell, words: Operands, process: OwnProcess) -> Flow<Status> {
    if !words.is_empty() {
        shell.change_history(process).drop_present();
    }
    let mut status = Status::SUCCESS;
    for word in words {
        let mut text = Bytes::of(word);
        match shell.expand_history(process, &mut text, CommandLine::First)? {
            Some(_) => shell.out.print_line(&text),
            None => status = Status::FAILURE,
        }
    }
    Ok(status)
}

/// `-d OFFSET` and `-d FIRST-LAST`. A negative number counts back from the end.
fn delete(shell: &mut Shell, range: &[u8], process: OwnProcess) -> Status {
    let (first, last) = match range.get(1..).and_then(|rest| position(rest, b'-')) {
        Some(length) => (&range[..length + 1], &range[length + 2..]),
        None => (range, range),
    };
    let age_of = |shell: &mut Shell, offset| {
        let number = parse_decimal(trim(offset));
        let age = number.and_then(|number| {
            let size = usize::try_from(number.unsigned_abs()).ok()?;
            Some(if number < 0 { size } else { shell.history().age_of(size) })
        });
        let age = age.filter(|age| (1..=shell.history().oldest()).contains(age));
        if age.is_none() {
            shell.warn(if number.is_some() { offset } else { range }, "history position out of range");
        }
        age
    };
    if let Some(oldest) = age_of(shell, first)
        && let Some(newest) = age_of(shell, last)
        && newest <= oldest
    {
        shell.change_history(process).delete(newest, oldest);
        return Status::SUCCESS;
    }
    Status::FAILURE
}

/// `-a`, `-n`, `-r` and `-w`
fn use_file(shell: &mut Shell, letter: u8, operands: Operands, process: OwnProcess, bash: Bash) -> Status {
    let named = operands.first().copied().or(shell.variables.value_of(b"HISTFILE"));
    // bash turns to `~/.history`, so that `history -a` at each prompt defeats `unset HISTFILE`.
    let Some(path) = named.map(Bytes::of) else { return Status::SUCCESS };
    match letter {
        b'a' => match shell.write_history(process, &path, Change::Append, Tail::ALL) {
            Ok(()) => Status::SUCCESS,
            Err(error) => shell.warn_errno(&path, error),
        },
        b'w' => Status::of(shell.write_history(process, &path, Change::Replace(bash), Tail::ALL).is_ok()),
        b'r' => Status::of(shell.read_history(process, &path, 0).is_some()),
        _ => {
            let known = shell.change_history(process).ledger().lines_in_file;
            let Some(count) = shell.read_history(process, &path, known) else { return Status::FAILURE };
            if !shell.is_on(Opt::HISTAPPEND) {
                shell.change_history(process).ledger().unsaved += count;
            }
            Status::SUCCESS
        }
    }
}

fn list(shell: &mut Shell, operands: Operands) -> Flow {
    let mut count = shell.history().oldest();
    if let Some(&operand) = operands.first() {
        let wanted =
            parse_decimal(trim(operand)).ok_or_else(|| shell.fail(operand, "numeric argument required"))?;
        count = wanted.unsigned_abs().min(count as u64) as usize;
    }
    if operands.len() > 1 {
        return Err(shell.refuse_extra_operands());
    }
    let format = Bytes::of(shell.variables.value_of(b"HISTTIMEFORMAT").unwrap_or_default());
    for age in (1..count + 1).rev() {
        let mut line = Bytes::of(b"  ");
        if !format.is_empty() {
            push_time(shell, &mut line, &format, shell.history().origin(age).map(|origin| origin.time))?;
        }
        line.append(shell.history().entry(age));
        let number = shell.history().number_of(age);
        shell.out.print_aligned(number as i64, 5);
        shell.out.print_line(&line);
    }
    Ok(())
}
