//! `while`, `until`, `for` and the rounds of `select`.

use crate::memory::arena::Arena;
use crate::memory::vector::Vector;
use crate::profile::BASH;
use crate::rules::Rule;
use crate::shell::process::wording::warn_bad_name;
use crate::shell::state::context::Position;
use crate::shell::{Cause, Flow, Shell, Status};
use crate::syntax::tree::{Command, Kind, Update, When};
use crate::sys::signal;
use crate::text::names::is_name;

/// What a loop remembers between rounds.
struct Progress<'a> {
    items: &'a [&'a [u8]],
    rounds: usize,
    /// That of the last round's body.
    status: Status,
}

impl Shell {
    #[inline(never)]
    pub(super) fn repeat(&mut self, command: &Command) -> Flow {
        let kind = &command.kind;
        let (arena, mut items, line) = (Arena::new(), Vector::new(), self.context.line);
        if let Kind::For(iteration) | Kind::Select(iteration) = kind {
            if self.follows(Rule::NamesAreCheckedLate)
                && !is_name(self.variables.names().text(iteration.variable))
            {
                let name = self.variables.copy_name(iteration.variable);
                let status = warn_bad_name(self, &name);
                return self.conclude(status);
            }
            self.expand_words(iteration.words, &arena, &mut items)?;
        }
        let mut progress = Progress { items: &items, rounds: 0, status: Status::SUCCESS };
        self.context.loops.all += 1;
        let keys = self.variables.keys().mark();
        let result = loop {
            self.context.line = line;
            if BASH {
                self.variables.keys().restore(keys);
            }
            match (self.round(command, &mut progress), self.context.cause) {
                (Ok(true), _) => {}
                (Err(_), Cause::Continue(1)) => progress.status = self.context.status,
                (Ok(false), _) => {
                    self.context.status = progress.status;
                    break Ok(());
                }
                (Err(_), Cause::Break(1)) => break Ok(()),
                (Err(_), Cause::Break(levels)) => break Err(self.unwind(Cause::Break(levels - 1))),
                (Err(_), Cause::Continue(levels)) => break Err(self.unwind(Cause::Continue(levels - 1))),
                (Err(unwind), _) => break Err(unwind),
            }
        };
        self.context.loops.all -= 1;
        result
    }

    /// Runs the body once more, or returns false.
    #[inline(always)]
    fn round(&mut self, command: &Command, progress: &mut Progress) -> Flow<bool> {
        self.sweep_names()?;
        self.spend_deferral()?;
        if !signal::pending().is_empty() {
            self.handle_signals()?;
        }
        let round = progress.rounds;
        progress.rounds = round.saturating_add(1);
        let has_heading = match command.kind {
            Kind::For(_) => round < progress.items.len(),
            Kind::Select(_) => round == 0,
            _ => false,
        };
        if has_heading && self.is_watched() && !self.begin_heading(command)? {
            return Ok(true);
        }
        let body = match &command.kind {
            _ if self.is_only_checking() => return Ok(false),
            Kind::Loop { repeat, condition, body } => {
                let holds = match self.test(condition) {
                    Err(_)
                        if self.context.cause == Cause::Continue(1)
                            && self.follows(Rule::ContinueEndsUntil)
                            && *repeat == When::IfFalse =>
                    {
                        true
                    }
                    holds => holds?,
                };
                if holds != (*repeat == When::IfTrue) {
                    return Ok(false);
                }
                body
            }
            Kind::For(iteration)
                if round < progress.items.len() && self.variables.is_reference(iteration.variable) =>
            {
                let result = self.store(iteration.variable, None, Update::Replace, progress.items[round]);
                self.check_variable(iteration.variable, result)?;
                iteration.body
            }
            Kind::For(iteration) if round < progress.items.len() => {
                if let Err(unwind) = self.set(iteration.variable, progress.items[round]) {
                    progress.status = Status::FAILURE;
                    let ends_only_the_loop =
                        self.follows(Rule::ErrorsEndOnlyTheCommand) && self.context.cause == Cause::Error;
                    return if ends_only_the_loop { Ok(false) } else { Err(unwind) };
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
                let stepped = self.counting_clause(if round == 0 { start } else { step })?;
                match if stepped.is_some() { self.counting_clause(condition)? } else { None } {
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
        progress.status = self.context.status;
        Ok(true)
    }
}
