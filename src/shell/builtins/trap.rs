//! `trap`.

use super::letters;
use crate::memory::vector::Bytes;
use crate::rules::Rule;
use crate::shell::process::wording::Fault;
use crate::shell::state::builtin::Operands;
use crate::shell::state::hooks::{Hook, Reach};
use crate::shell::state::traps::Event;
use crate::shell::words::quote::quote;
use crate::shell::{Flow, Shell, Status};
use crate::sys::OwnProcess;
use crate::sys::signal::Signal;
use crate::text::number::parse_natural;

/// What a name after `trap` stands for.
#[derive(Clone, Copy)]
enum Condition {
    Event(Event),
    Hook(Hook),
}

pub fn trap(shell: &mut Shell, mut operands: Operands, process: OwnProcess) -> Flow<Status> {
    let lists_only_actions = shell.follows(Rule::TrapListsOnlyActions);
    let given = shell.take_flags(&mut operands, letters::TRAP.known_to(shell))?;
    if lists_only_actions && given.has(b'l') {
        return super::kill::kill(shell, &[b"-l"], process);
    }
    let prints = given.has(b'p');
    let Some((&first, rest)) = operands.split_first() else {
        for event in (0..Signal::LAST.0 + 1).map(Event) {
            print_trap(shell, process, event, prints && event.signal().is_none_or(Signal::can_be_trapped));
        }
        Hook::BUILT.into_iter().for_each(|hook| print_hook(shell, hook, prints));
        return Ok(Status::SUCCESS);
    };
    let has_action = !prints && !rest.is_empty() && parse_natural(first).is_none();
    let (action, names) =
        if has_action { (Some(first).filter(|action| action != b"-"), rest) } else { (None, operands) };
    if !prints {
        shell.context.hooks.forget_listed();
        shell.traps.change(process).forget_listed();
    }
    let mut status = Status::SUCCESS;
    for name in names {
        match condition_named(shell, name) {
            Some(Condition::Event(event)) if prints => print_trap(shell, process, event, true),
            Some(Condition::Event(event)) => shell.set_trap(process, event, action),
            Some(Condition::Hook(hook)) if prints => print_hook(shell, hook, true),
            Some(Condition::Hook(hook)) => shell.set_hook(process, hook, action),
            None if lists_only_actions && !prints && operands.len() == 1 => {
                return Err(shell.fail_usage(name, "a signal is needed"));
            }
            None => status = shell.warn(name, shell.worded(Fault::NoSuchSignal)),
        }
    }
    Ok(status)
}

fn begin_listing(out: &mut Bytes, action: Option<&[u8]>) {
    out.append(b"trap -- ");
    match action {
        Some(action) => quote(out, action),
        None => out.push(b'-'),
    }
    out.push(b' ');
}

fn condition_named(shell: &Shell, name: &[u8]) -> Option<Condition> {
    match Hook::BUILT.into_iter().find(|hook| name.eq_ignore_ascii_case(hook.name())) {
        Some(Hook::Debug(_)) if !shell.follows(Rule::Hooks) => None,
        Some(hook) => Some(Condition::Hook(hook)),
        None => Some(Condition::Event(Event(Signal::parse(name)?.0))),
    }
}

fn print_hook(shell: &mut Shell, hook: Hook, shows_default: bool) {
    let shows_default = shows_default && hook == Hook::Error && !shell.follows(Rule::TrapListsOnlyActions);
    let parts = shell.parts();
    let action = (parts.context.hooks.reach(hook) != Reach::Unset).then(|| parts.traps.hook_action(hook));
    if action.is_some() || shows_default {
        begin_listing(&mut parts.out, action);
        shell.out.print_line(hook.name());
    }
}

fn print_trap(shell: &mut Shell, process: OwnProcess, event: Event, shows_default: bool) {
    let lists_only_actions = shell.follows(Rule::TrapListsOnlyActions);
    let shows_default = shows_default && !lists_only_actions;
    let was_ignored = (shows_default || lists_only_actions)
        && event
            .signal()
            .is_some_and(|signal| shell.traps.change(process).was_ignored_on_entry(process, signal));
    let parts = shell.parts();
    let action = parts.traps.listed(event).or(was_ignored.then_some(b""));
    if action.is_none() && !shows_default {
        return;
    }
    begin_listing(&mut parts.out, action);
    if lists_only_actions && event != Event::EXIT {
        shell.out.print(b"SIG");
    }
    Signal(event.0).push_name(&mut shell.out);
    shell.out.end_line();
}
