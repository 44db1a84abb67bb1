//! `fc` under the name `bash`, which differs in the entries that it picks and in how it runs them.

use super::{FcArguments, Task};
use crate::history::bash::Echo;
use crate::history::find;
use crate::memory::vector::Bytes;
use crate::profile::Bash;
use crate::shell::builtins::history::{Margin, list};
use crate::shell::run::source::{Channel, Source};
use crate::shell::state::context::Position;
use crate::shell::state::options::Opt;
use crate::shell::{Flow, Shell, Status};
use crate::sys::{Fd, OwnProcess};
use crate::text::number::{parse_natural, take_sign};
use crate::text::split_once;

#[derive(Clone, Copy, PartialEq, Eq)]
enum End {
    First,
    Last,
}

pub(super) fn fc(
    shell: &mut Shell,
    arguments: &FcArguments,
    process: OwnProcess,
    bash: Bash,
) -> Flow<Status> {
    if arguments.task == Task::Substitute {
        return substitute(shell, arguments.operands, process);
    }
    if shell.history().previous() > shell.history().oldest() {
        return Ok(Status::SUCCESS);
    }
    let is_listing = arguments.task == Task::List;
    let (first, last): (&[u8], &[u8]) = match *arguments.operands {
        [] => (if is_listing { b"-16" } else { b"-1" }, b"-1"),
        [first] => (first, if is_listing && first != b"-0" { b"-1" } else { first }),
        [first, last, ..] => (first, last),
    };
    let first = age_of(shell, first, End::First, arguments.task)?;
    let last = match arguments.operands {
        [_] if !is_listing => first,
        _ => age_of(shell, last, End::Last, arguments.task)?,
    };
    let (first, last) =
        if arguments.is_reversed { (first.min(last), first.max(last)) } else { (first, last) };
    list(shell, first, last, if is_listing { arguments.margin } else { Margin::None });
    if is_listing {
        return Ok(Status::SUCCESS);
    }
    let mut text = shell.out.take();
    shell.change_history(process).drop_present();
    shell.revise_quietly(process, arguments.editor, &mut text)?;
    let mut source = Source::new(Channel::Text, text, shell.context.line);
    source.record_lines(bash);
    // Each command is shown just before it runs.
    let was_verbose = core::mem::replace(&mut shell.context.options[Opt::VERBOSE], true);
    let result = rerun(shell, source, process);
    shell.context.options[Opt::VERBOSE] = was_verbose;
    result
}

/// `fc -s [OLD=NEW]... [FIRST]`
fn substitute(shell: &mut Shell, operands: &[&[u8]], process: OwnProcess) -> Flow<Status> {
    let changes = operands.iter().take_while(|operand| split_once(operand, b'=').1.is_some()).count();
    let age = age_of(shell, operands.get(changes).map_or(b"-1", |first| first), End::Last, Task::Substitute)?;
    let mut text = Bytes::of(shell.history().entry(age));
    for change in &operands[..changes] {
        if let (old @ [_, ..], Some(new)) = split_once(change, b'=') {
            text = replace_all(&text, old, new);
        }
    }
    shell.change_history(process).drop_present();
    shell.record_command(process, &text, Echo::Shown);
    text.push(b'\n');
    _ = process.write_all(Fd::STDERR, &text);
    rerun(shell, Source::new(Channel::Text, text, shell.context.line), process)
}

fn replace_all(mut text: &[u8], old: &[u8], new: &[u8]) -> Bytes {
    let mut result = Bytes::new();
    while let Some(start) = find(text, old) {
        result.append(&text[..start]);
        result.append(new);
        text = &text[start + old.len()..];
    }
    result.append(text);
    result
}

fn rerun(shell: &mut Shell, source: Source, process: OwnProcess) -> Flow<Status> {
    shell.editing.change(process).is_rerunning = true;
    let result = shell.run_source(source, Position::Middle);
    shell.editing.change(process).is_rerunning = false;
    result.map(|()| shell.context.status)
}

/// How far back the entry lies that an operand names. A number that is not in the list means one of its ends.
fn age_of(shell: &mut Shell, operand: &[u8], end: End, task: Task) -> Flow<usize> {
    let (history, mut digits) = (shell.history(), operand);
    let (newest, oldest, is_relative) = (history.previous(), history.oldest(), take_sign(&mut digits));
    let age = match parse_natural(digits).map(|number| number as usize) {
        _ if newest > oldest => None,
        Some(0) if is_relative && task == Task::Edit => {
            return Err(shell.fail_with("history specification out of range"));
        }
        Some(0) if is_relative => (task == Task::List).then_some(1),
        Some(0) => Some(newest),
        Some(offset) if is_relative => Some(oldest.min(newest - 1 + offset)),
        Some(number) if (newest..=oldest).contains(&history.age_of(number)) => Some(history.age_of(number)),
        Some(_) => Some(if end == End::First { oldest } else { newest }),
        None => (newest..oldest + 1).find(|&age| history.entry(age).starts_with(operand)),
    };
    age.ok_or_else(|| shell.fail_with("no command found"))
}

/// As shell text.
pub(super) fn default_editor(shell: &Shell) -> &'static [u8] {
    if shell.is_on(Opt::POSIX) { b"${FCEDIT:-${EDITOR:-ed}}" } else { b"${FCEDIT:-${EDITOR:-vi}}" }
}
