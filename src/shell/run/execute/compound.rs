//! `if`, `case`, `[[ ]]` and `(( ))`.

use super::{CommandCount, Position};
use crate::arith::Error;
use crate::memory::arena::{Arena, List};
use crate::memory::stack;
use crate::memory::vector::Bytes;
use crate::pattern::Rules;
use crate::rules::Rule;
use crate::shell::state::options::Opt;
use crate::shell::words::expand::Mode;
use crate::shell::{Flow, Shell, Status};
use crate::syntax::layout;
use crate::syntax::tree::{AfterItem, Arithmetic, CaseItem, Command, Condition, Kind, Step, When, Word};
use crate::text::trim;

impl Shell {
    /// Whether a trap or the trace may want to know of a compound command.
    #[inline]
    pub(super) fn is_watched(&self) -> bool {
        self.follows(Rule::BashVariables)
            && (self.context.hooks.any_applies() || self.is_on(Opt::XTRACE) || self.traps.has_exit_action())
    }

    /// Makes the command's first words `BASH_COMMAND`.
    pub(super) fn note_heading(&mut self, command: &Command) -> Bytes {
        let mut heading = Bytes::new();
        layout::push_heading(command, self.variables.names(), &mut heading);
        self.note_command(&heading);
        heading
    }

    /// Tells the `DEBUG` trap and the trace of a compound command. Returns false if it is to be skipped.
    pub(super) fn begin_heading(&mut self, command: &Command) -> Flow<bool> {
        let heading = self.note_heading(command);
        if self.is_on(Opt::XTRACE) && matches!(command.kind, Kind::For(_) | Kind::Select(_) | Kind::Case(..))
        {
            self.trace_text(trim(&heading))?;
        }
        self.raise_debug()
    }

    /// Runs `case`, `[[ ]]` or `(( ))` once it has been announced.
    #[inline(never)]
    pub(super) fn watched(&mut self, command: &Command, position: Position) -> Flow {
        match (self.begin_heading(command)?, command.kind) {
            (true, Kind::Case(subject, items)) => self.case_clause(subject, items, self.inner(position)),
            (true, Kind::Condition(condition)) => self.condition_command(condition),
            (true, Kind::Arithmetic(arithmetic)) => self.arithmetic_command(arithmetic),
            _ => Ok(()),
        }
    }

    /// Like `arithmetic_clause`, for one of `for (( ))`.
    pub(super) fn counting_clause(&mut self, clause: &Arithmetic) -> Flow<Option<bool>> {
        if self.is_watched()
            && !self.begin_heading(&Command { line: self.context.line, kind: Kind::Arithmetic(clause) })?
        {
            return Ok(Some(false));
        }
        self.arithmetic_clause(clause)
    }

    /// In bash no program takes the shell's place from within a compound command, so `kill $!` spares it.
    #[inline(always)]
    pub(super) fn in_compound(&self, position: Position) -> Position {
        if self.follows(Rule::BashVariables) { position.outlived() } else { position }
    }

    pub(super) fn if_clause(&mut self, steps: List<Step>, position: Position) -> Flow {
        let (mut holds, mut count) = (false, CommandCount::NEVER);
        for step in steps {
            match step.when {
                When::Always => {
                    count = self.pass_stat(count, step.command);
                    holds = self.test(step.command)?;
                }
                When::IfTrue if !holds => {}
                _ => return self.execute(step.command, self.in_compound(position)),
            }
        }
        self.context.status = Status::SUCCESS;
        Ok(())
    }

    #[inline(never)]
    pub(super) fn case_clause(&mut self, subject: &Word, items: List<CaseItem>, position: Position) -> Flow {
        let arena = Arena::new();
        let subject = self.expand(subject, Mode::Text, &arena)?;
        let (mut falls_through, mut has_run) = (false, false);
        for item in items {
            if !falls_through && !self.item_matches(item, subject, &arena)? {
                continue;
            }
            if item.after == AfterItem::Stop {
                return self.execute(item.body, self.in_compound(position));
            }
            self.execute(item.body, Position::Middle)?;
            falls_through = item.after == AfterItem::RunNext;
            has_run = true;
        }
        if !has_run {
            self.context.status = Status::SUCCESS;
        }
        Ok(())
    }

    #[inline(always)]
    fn item_matches(&mut self, item: &CaseItem, subject: &[u8], arena: &Arena) -> Flow<bool> {
        let rules = Rules { fold_case: self.is_on(Opt::NOCASEMATCH), ..self.pattern_rules() };
        for word in item.patterns {
            let pattern = self.expand(word, Mode::Pattern, arena)?;
            if rules.matches(pattern, subject).map_err(|_| self.fail(pattern, stack::TOO_DEEP))? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    #[inline(never)]
    pub(super) fn condition_command(&mut self, condition: &Condition) -> Flow {
        // It was read as grammar, perhaps before the option was set.
        if self.follows(Rule::DoubleBracketIsBuiltin) {
            return self.simple_command(&condition.as_command(&Arena::new()), Position::Middle);
        }
        let outcome = self.condition(condition)?;
        self.conclude(Status(outcome.status()))
    }

    /// Whether it is not zero. `None` stands for an error that has been reported and does not end the shell.
    pub(super) fn arithmetic_clause(&mut self, arithmetic: &Arithmetic) -> Flow<Option<bool>> {
        let result = match self.is_on(Opt::XTRACE) {
            true if self.follows(Rule::BashTrace) => self.evaluate_traced(arithmetic),
            true => self.trace_arithmetic(arithmetic).and_then(|()| self.try_arithmetic(arithmetic)),
            false => self.try_arithmetic(arithmetic),
        };
        match result? {
            Err(Error::Unset) => Err(self.abandon_for_good()),
            result => Ok(result.ok().map(|value| value != 0)),
        }
    }

    pub(super) fn arithmetic_command(&mut self, arithmetic: &Arithmetic) -> Flow {
        let holds = self.arithmetic_clause(arithmetic)? == Some(true);
        self.conclude(Status::of(holds))
    }
}
