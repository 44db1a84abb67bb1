//! `trap`.

use crate::memory::vector::Bytes;
use crate::profile::Bash;
use crate::rules::Rule;
use crate::shell::builtin::Operands;
use crate::shell::hooks::Hook;

use crate::profile::BASH;
use crate::shell::quote::quote;
use crate::shell::traps::Event;
use crate::shell::{Flow, Shell, Status};
use crate::sys::OwnProcess;
use crate::sys::signal::Signal;
use crate::text::number::parse_natural;

/// What a name after `trap` stands for.
#[derive(Clone, Copy)]
enum Condition {
    Event(Event),
    Hook(Bash, Hook),
}

pub fn trap(shell: &mut Shell, mut operands: Operands, process: OwnProcess) -> Flow<Status> {
    let lists_only_actions = shell.follows(Rule::TrapListsOnlyActions);
    let given = shell.take_flags(&mut operands, if lists_only_actions { "lp" } else { "p" })?;
    if lists_only_actions && given.has(b'l') {
        return super::kill::kill(shell, &[b"-l"], process);
    }
    let prints = given.has(b'p');
    let Some((&first, rest)) = operands.split_first() else {
        for event in (0..Event::ERROR.0 + 1).map(Event) {
            shell.print_trap(process, event, prints && event.signal().is_none_or(Signal::can_be_trapped));
        }
        if BASH {
            Hook::ALL.into_iter().for_each(|hook| shell.print_hook(hook));
        }
        return Ok(Status::SUCCESS);
    };
    let has_action = !prints && !rest.is_empty() && parse_natural(first).is_none();
    let (action, names) =
        if has_action { (Some(first).filter(|action| action != b"-"), rest) } else { (None, operands) };
    let mut status = Status::SUCCESS;
    for name in names {
        match shell.condition_named(name) {
            Some(Condition::Event(event)) if prints => shell.print_trap(process, event, true),
            Some(Condition::Event(event)) => shell.set_trap(process, event, action),
            Some(Condition::Hook(_, hook)) if prints => shell.print_hook(hook),
            Some(Condition::Hook(_, hook)) => shell.set_hook(hook, action.map(Bytes::of)),
            None if lists_only_actions && !prints && operands.len() == 1 => {
                return Err(shell.fail_usage(name, "a signal is needed"));
            }
            None => status = shell.warn(name, "no such signal"),
        }
    }
    Ok(status)
}

impl Shell {
    fn condition_named(&self, name: &[u8]) -> Option<Condition> {
        if let Some(bash) = Bash::BUILT
            && let Some(hook) = Hook::ALL.into_iter().find(|hook| name.eq_ignore_ascii_case(hook.name()))
            && (hook == Hook::Return || self.follows(Rule::Hooks))
        {
            return Some(Condition::Hook(bash, hook));
        }
        let event =
            if name.eq_ignore_ascii_case(b"ERR") { Event::ERROR } else { Event(Signal::parse(name)?.0) };
        Some(Condition::Event(event))
    }

    fn print_hook(&mut self, hook: Hook) {
        if let Some(action) = self.bash_state().hook_actions[hook as usize].clone() {
            self.print(b"trap -- ");
            quote(&mut self.out, &action);
            self.out.push(b' ');
            self.print_line(hook.name());
        }
    }

    fn print_trap(&mut self, process: OwnProcess, event: Event, shows_default: bool) {
        let lists_only_actions = self.follows(Rule::TrapListsOnlyActions);
        let shows_default = shows_default && !lists_only_actions;
        let was_ignored = (shows_default || lists_only_actions)
            && event.signal().is_some_and(|signal| self.traps.was_ignored_on_entry(process, signal));
        let parts = self.parts();
        let action = parts.traps.listed(event).or(was_ignored.then_some(b""));
        if action.is_none() && !shows_default {
            return;
        }
        parts.out.append(b"trap -- ");
        match action {
            Some(action) => quote(&mut parts.out, action),
            None => parts.out.push(b'-'),
        }
        self.out.push(b' ');
        match event {
            Event::ERROR => self.print(b"ERR"),
            _ => {
                if self.follows(Rule::TrapListsOnlyActions) && event != Event::EXIT {
                    self.print(b"SIG");
                }
                Signal(event.0).push_name(&mut self.out)
            }
        }
        self.out.push(b'\n');
    }
}
