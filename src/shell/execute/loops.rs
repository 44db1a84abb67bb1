//! `while`, `until`, `for` and `select`.

use super::Position;
use crate::memory::arena::Arena;
use crate::memory::vector::Vector;
use crate::profile::BASH;
use crate::rules::Rule;
use crate::shell::{Cause, Flow, Shell, Status};
use crate::syntax::tree::{Kind, Update, When};
use crate::sys::{Fd, signal};
use crate::text::number::{parse_natural, push_decimal};
use crate::text::{remove_nul, trim};

/// What a loop remembers between rounds.
struct Progress<'a> {
    items: &'a [&'a [u8]],
    rounds: usize,
    /// That of the last round's body.
    status: Status,
}

impl Shell {
    #[inline(never)]
    pub(super) fn repeat(&mut self, kind: &Kind) -> Flow {
        let (arena, mut items, line) = (Arena::new(), Vector::new(), self.line);
        if let Kind::For(iteration) | Kind::Select(iteration) = kind {
            self.expand_words(iteration.words, &arena, &mut items)?;
        }
        let mut progress = Progress { items: &items, rounds: 0, status: Status::SUCCESS };
        self.frame.loops += 1;
        let keys = self.variables.keys().mark();
        let result = loop {
            self.line = line;
            if BASH {
                self.variables.keys().restore(keys);
            }
            match (self.round(kind, &mut progress), self.cause) {
                (Ok(true), _) => {}
                (Err(_), Cause::Continue(1)) => progress.status = self.status,
                (Ok(false), _) => {
                    self.status = progress.status;
                    break Ok(());
                }
                (Err(_), Cause::Break(1)) => break Ok(()),
                (Err(_), Cause::Break(levels)) => break Err(self.unwind(Cause::Break(levels - 1))),
                (Err(_), Cause::Continue(levels)) => break Err(self.unwind(Cause::Continue(levels - 1))),
                (Err(unwind), _) => break Err(unwind),
            }
        };
        self.frame.loops -= 1;
        result
    }

    /// Runs the body once more, or returns false.
    #[inline(always)]
    fn round(&mut self, kind: &Kind, progress: &mut Progress) -> Flow<bool> {
        self.sweep_names()?;
        self.spend_deferral()?;
        if !signal::pending().is_empty() {
            self.handle_signals()?;
        }
        let round = progress.rounds;
        progress.rounds = round.saturating_add(1);
        let body = match kind {
            _ if self.is_only_checking() => return Ok(false),
            Kind::Loop { repeat, condition, body } => {
                let holds = self.test(condition)?;
                if holds != (*repeat == When::IfTrue) {
                    return Ok(false);
                }
                body
            }
            Kind::For(iteration) if round < progress.items.len() && self.is_reference(iteration.variable) => {
                let result = self.store(iteration.variable, None, Update::Replace, progress.items[round]);
                self.check_variable(iteration.variable, result)?;
                iteration.body
            }
            Kind::For(iteration) if round < progress.items.len() => {
                if let Err(unwind) = self.set(iteration.variable, progress.items[round]) {
                    progress.status = Status::FAILURE;
                    return if self.follows(Rule::ErrorsEndOnlyTheCommand) { Ok(false) } else { Err(unwind) };
                }
                iteration.body
            }
            Kind::Select(iteration) if !progress.items.is_empty() => {
                let Some(choice) = self.choose(progress.items, round == 0)? else {
                    progress.status = Status::FAILURE;
                    return Ok(false);
                };
                self.set(iteration.variable, choice)?;
                iteration.body
            }
            Kind::Count { clauses: [start, condition, step], body } => {
                let stepped = self.arithmetic_clause(if round == 0 { start } else { step })?;
                match if stepped.is_some() { self.arithmetic_clause(condition)? } else { None } {
                    Some(true) => body,
                    outcome => {
                        progress.status = outcome.map_or(Status::FAILURE, |_| progress.status);
                        return Ok(false);
                    }
                }
            }
            _ => return Ok(false),
        };
        self.execute(body, Position::Middle)?;
        progress.status = self.status;
        Ok(true)
    }

    /// Prompts until a line that is not empty is read. Returns `None` at the end of the input.
    #[inline(never)]
    fn choose<'a>(&mut self, items: &[&'a [u8]], mut shows_menu: bool) -> Flow<Option<&'a [u8]>> {
        let plain = self.process()?;
        loop {
            let mut text = Vector::new();
            for (number, item) in (1..).zip(if shows_menu { items } else { &[] }) {
                push_decimal(&mut text, number);
                text.append(b") ");
                text.append(item);
                text.push(b'\n');
            }
            text.append(self.variables.value_of(b"PS3").unwrap_or(b"#? "));
            _ = plain.write_all(Fd::STDERR, &text);
            text.clear();
            _ = self.read_input_line(plain, &mut text);
            self.handle_signals()?;
            if text.pop() != Some(b'\n') {
                _ = plain.write_all(
                    if self.follows(Rule::SelectEndsOnOutput) { Fd::STDOUT } else { Fd::STDERR },
                    b"\n",
                );
                return self.set_named(b"REPLY", b"").map(|()| None);
            }
            remove_nul(&mut text, 0);
            self.set_named(b"REPLY", &text)?;
            if !text.is_empty() {
                let index = parse_natural(trim(&text)).and_then(|number| (number as usize).checked_sub(1));
                return Ok(Some(index.and_then(|index| items.get(index).copied()).unwrap_or_default()));
            }
            shows_menu = true;
        }
    }
}
