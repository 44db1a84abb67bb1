//! `complete` and `compopt`.

use super::actions::Action;
use super::{Specification, TEXT_LETTERS, option_named};
use crate::memory::vector::{Bytes, Vector};
use crate::profile::BASH_PROMPT;
use crate::shell::builtins::flags::Flags;
use crate::shell::builtins::hash::sort_by_bucket;
use crate::shell::state::builtin::Operands;
use crate::shell::state::output::Output;
use crate::shell::state::prompt_settings::{
    COMPLETION_OPTIONS, Completion, CompletionOptions, DEFAULT_COMMAND, EMPTY_COMMAND, INITIAL_WORD,
};
use crate::shell::words::quote::quote;
use crate::shell::{Flow, Shell, Status};
use crate::sys::OwnProcess;
use crate::text::{ByteSet, pieces, take_word, up_to};

/// The options that stand for a kind of command, and the names that bash keeps those under.
static STAND_INS: [(u8, &[u8]); 3] = [(b'D', DEFAULT_COMMAND), (b'E', EMPTY_COMMAND), (b'I', INITIAL_WORD)];
const BUCKETS: u32 = 512;

fn stand_in(letter: u8) -> Option<Operands<'static>> {
    STAND_INS.iter().find(|(known, _)| *known == letter).map(|(_, name)| core::slice::from_ref(name))
}

pub fn complete(shell: &mut Shell, operands: Operands, process: OwnProcess) -> Flow<Status> {
    let mut flags = Flags::new(operands, "abcdefgjksuvprDEIo:A:G:W:P:S:X:F:C:");
    let (mut specification, mut kind) = (Specification::default(), None);
    let (mut prints, mut removes) = (operands.is_empty(), false);
    while let Some(letter) = flags.next(shell)? {
        match letter {
            b'p' => prints = true,
            b'r' => removes = true,
            b'D' | b'E' | b'I' => kind = stand_in(letter),
            _ => specification.take_option(shell, letter, flags.argument)?,
        }
    }
    let mut commands = Vector::new();
    kind.unwrap_or(flags.operands).iter().for_each(|command| commands.push(Bytes::of(command)));
    if !prints && !removes {
        if commands.is_empty() {
            return Err(shell.fail_with_usage("complete [option ...] name ..."));
        }
        let mut completion =
            Completion { options: specification.options, arguments: arguments(&specification) };
        if BASH_PROMPT {
            specification.pack(&mut completion.arguments);
        }
        commands
            .iter()
            .for_each(|command| shell.prompting.change(process).set_completion(command, &completion));
        return Ok(Status::SUCCESS);
    }
    if commands.is_empty() {
        shell.prompting.for_each_completed(&mut |command| commands.push(Bytes::of(command)));
        sort_by_bucket(&mut commands, BUCKETS);
    }
    let mut status = Status::SUCCESS;
    for command in &commands {
        match completion_of(shell, command, &mut status) {
            Some(completion) if prints => {
                shell.out.print(b"complete ");
                print_completion_options(&mut shell.out, completion.options, None);
                shell.out.print(up_to(&completion.arguments, 0));
                print_completed(shell, command);
            }
            _ => shell.prompting.change(process).remove_completion(command),
        }
    }
    Ok(status)
}

pub fn compopt(shell: &mut Shell, mut operands: Operands, process: OwnProcess) -> Flow<Status> {
    let (mut on, mut off, mut kind) = (CompletionOptions::NONE, CompletionOptions::NONE, None);
    loop {
        let mut flags = Flags::new(operands, "DEIo:");
        while let Some(letter) = flags.next(shell)? {
            match letter {
                b'o' => on = on.and(option_named(shell, flags.argument)?),
                _ => kind = stand_in(letter),
            }
        }
        operands = flags.operands;
        if !take_word(&mut operands, "+o") {
            break;
        }
        let name = operands.split_off_first().ok_or_else(|| shell.fail_missing_argument(b"+o"))?;
        off = off.and(option_named(shell, name)?);
    }
    let (commands, mut status) = (kind.unwrap_or(operands), Status::SUCCESS);
    if commands.is_empty() {
        let Some(tab) = shell.prompting.change(process).tab_mut() else {
            return Err(shell.fail_with("not currently executing completion function"));
        };
        tab.options = tab.options.and(on).except(off);
        if on.and(off) == CompletionOptions::NONE {
            let (options, command) = (tab.options, tab.command.clone());
            print_as_compopt(shell, options, &command);
        }
    }
    for command in commands {
        let Some(mut completion) = completion_of(shell, command, &mut status) else { continue };
        if on.and(off) == CompletionOptions::NONE {
            print_as_compopt(shell, completion.options, command);
        }
        completion.options = completion.options.and(on).except(off);
        shell.prompting.change(process).set_completion(command, &completion);
    }
    Ok(status)
}

fn print_as_compopt(shell: &mut Shell, options: CompletionOptions, command: &[u8]) {
    shell.out.print(b"compopt ");
    print_completion_options(&mut shell.out, options, Some(b"+o "));
    print_completed(shell, command);
}

/// All but `-o`, each with a blank after it.
fn arguments(specification: &Specification) -> Bytes {
    let mut text = Bytes::new();
    let chosen = || Action::all().filter(|&action| specification.actions.has(action));
    for letter in b'a'..=b'z' {
        if chosen().any(|action| action.letter() == Some(letter)) {
            text.append(&[b'-', letter, b' ']);
        }
    }
    for action in chosen().filter(|action| action.letter().is_none()) {
        text.append(b"-A ");
        text.append(action.name());
        text.push(b' ');
    }
    for &letter in TEXT_LETTERS {
        let Some(argument) = specification.text(letter) else { continue };
        text.append(&[b'-', letter, b' ']);
        if letter == b'F' {
            push_name(&mut text, argument)
        } else {
            quote(&mut text, argument)
        }
        text.push(b' ');
    }
    text
}

fn push_name(out: &mut Bytes, name: &[u8]) {
    const BARE: ByteSet = ByteSet::of(b" \t\n'\"\\|&;()<>!{}*[?]^$`").complement();
    let is_bare = BARE.span(name) == name.len() && !matches!(name, [] | [b'#' | b'~', ..]);
    if is_bare { out.append(name) } else { quote(out, name) }
}

/// Reports a command that has none.
fn completion_of(shell: &mut Shell, command: &[u8], status: &mut Status) -> Option<Completion> {
    let completion = shell.prompting.completion(command);
    if completion.is_none() {
        *status = shell.warn(command, "no completion specification");
    }
    completion
}

/// Those that are off are shown only with a flag `for_off`.
fn print_completion_options(out: &mut Output, options: CompletionOptions, for_off: Option<&[u8]>) {
    for (index, name) in pieces(COMPLETION_OPTIONS.as_bytes(), b' ').enumerate() {
        let flag = if options.has(CompletionOptions::at(index)) { Some(&b"-o "[..]) } else { for_off };
        if let Some(flag) = flag {
            out.print_all(&[flag, name, b" "]);
        }
    }
}

fn print_completed(shell: &mut Shell, command: &[u8]) {
    match STAND_INS.iter().find(|(_, name)| *name == command) {
        Some(&(letter, _)) => shell.out.print(&[b'-', letter]),
        None => push_name(&mut shell.out, command),
    }
    shell.out.end_line();
}
