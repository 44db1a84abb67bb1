//! `trap`.

use crate::profile::UNSUPPORTED;
use crate::rules::Rule;
use crate::shell::builtin::Operands;

use crate::profile::BASH;
use crate::shell::quote::quote;
use crate::shell::traps::Event;
use crate::shell::{Flow, Shell, Status};
use crate::sys::Plain;
use crate::sys::signal::Signal;
use crate::text::number::parse_natural;

fn parse_event(name: &[u8]) -> Option<Event> {
    if name.eq_ignore_ascii_case(b"ERR") {
        Some(Event::ERROR)
    } else if BASH && name.eq_ignore_ascii_case(b"RETURN") {
        Some(Event::RETURN)
    } else {
        Signal::parse(name).map(|signal| Event(signal.0))
    }
}

pub fn trap(shell: &mut Shell, mut operands: Operands, plain: Plain) -> Flow<Status> {
    let prints = shell.take_flags(&mut operands, "p")?.has(b'p');
    let Some((&first, rest)) = operands.split_first() else {
        let last = if shell.follows(Rule::TrapListsOnlyActions) { Event::RETURN } else { Event::ERROR };
        for event in (0..last.0 + 1).map(Event) {
            shell.print_trap(
                plain,
                event,
                prints
                    && !shell.follows(Rule::TrapListsOnlyActions)
                    && event.signal().is_none_or(Signal::can_be_trapped),
            );
        }
        return Ok(Status::SUCCESS);
    };
    let has_action = !prints && !rest.is_empty() && parse_natural(first).is_none();
    let (action, names) =
        if has_action { (Some(first).filter(|action| action != b"-"), rest) } else { (None, operands) };
    let mut status = Status::SUCCESS;
    for name in names {
        match parse_event(name) {
            Some(event) if prints => {
                shell.print_trap(plain, event, !shell.follows(Rule::TrapListsOnlyActions))
            }
            Some(event) => shell.set_trap(plain, event, action),
            None if shell.follows(Rule::DebugTrap) && name == b"DEBUG" => {
                status = shell.warn(name, UNSUPPORTED)
            }
            None => status = shell.warn(name, "no such signal"),
        }
    }
    Ok(status)
}

impl Shell {
    fn print_trap(&mut self, plain: Plain, event: Event, shows_default: bool) {
        let was_ignored = shows_default
            && event.signal().is_some_and(|signal| self.traps.was_ignored_on_entry(plain, signal));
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
            Event::RETURN if BASH => self.print(b"RETURN"),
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
