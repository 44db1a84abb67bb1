//! `if`, `case`, `[[ ]]` and `(( ))`.

use super::{Position, Turn};
use crate::arith::Error;
use crate::memory::arena::{Arena, List};
use crate::memory::stack;
use crate::pattern::Rules;
use crate::shell::expand::Mode;
use crate::shell::options::Opt;
use crate::shell::{Flow, Shell, Status};
use crate::syntax::tree::{AfterItem, Arithmetic, CaseItem, Condition, Step, When, Word};

impl Shell {
    pub(super) fn if_clause(&mut self, steps: List<Step>, position: Position) -> Flow {
        let (mut holds, mut turn) = (false, Turn::NEVER);
        for step in steps {
            match step.when {
                When::Always => {
                    turn = self.pass_glance(turn, step.command);
                    holds = self.test(step.command)?;
                }
                When::IfTrue if !holds => {}
                _ => return self.execute(step.command, position),
            }
        }
        self.status = Status::SUCCESS;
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
                return self.execute(item.body, position);
            }
            self.execute(item.body, Position::Middle)?;
            (falls_through, has_run) = (item.after == AfterItem::RunNext, true);
        }
        if !has_run {
            self.status = Status::SUCCESS;
        }
        Ok(())
    }

    #[inline(always)]
    fn item_matches(&mut self, item: &CaseItem, subject: &[u8], arena: &Arena) -> Flow<bool> {
        let rules = Rules { fold_case: self.options[Opt::NOCASEMATCH], ..self.pattern_rules() };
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
        let outcome = self.condition(condition)?;
        self.conclude(Status(outcome.status()))
    }

    /// Whether it is not zero. `None` stands for an error that has been reported and does not end the shell.
    pub(super) fn arithmetic_clause(&mut self, arithmetic: &Arithmetic) -> Flow<Option<bool>> {
        if self.options[Opt::XTRACE] {
            self.trace_arithmetic(arithmetic)?;
        }
        match self.try_arithmetic(arithmetic)? {
            Err(Error::Unset) => Err(self.abandon_for_good()),
            result => Ok(result.ok().map(|value| value != 0)),
        }
    }

    pub(super) fn arithmetic_command(&mut self, arithmetic: &Arithmetic) -> Flow {
        let holds = self.arithmetic_clause(arithmetic)? == Some(true);
        self.conclude(Status::of(holds))
    }
}
