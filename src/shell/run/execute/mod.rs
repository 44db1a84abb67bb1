//! Running commands: the dispatch, lists, and what happens after each command.

mod bash_trace;
mod calls;
mod compound;
mod coprocess;

mod exported;
mod external;
mod function;
mod hooks;

mod last_stat;
mod loops;
mod pipeline;
mod resolve;
mod search;
mod select;
mod signals;
mod simple;
mod subshell;
mod substitution;
mod time;
mod trace;

use crate::memory::arena::List;
use crate::memory::stack;
use crate::profile::BASH;
use crate::rules::Rule;
use crate::shell::run::redirect::Duration;
use crate::shell::state::context::Position;
use crate::shell::state::hooks::Hook;
use crate::shell::state::last_stat::CommandCount;
use crate::shell::state::options::Opt;
use crate::shell::{Flow, Shell, Status};
use crate::syntax::tree::{Command, Kind, Redirection, Step, When};
use crate::sys::{Fd, OwnProcess, signal};
pub use external::Program;
pub use search::Target;

impl Shell {
    /// Runs a command and sets the status.
    pub fn execute(&mut self, command: &Command, position: Position) -> Flow {
        if self.is_only_checking() {
            return Ok(());
        }
        self.context.line = command.line;
        self.last_stat.advance();
        if stack::is_exhausted() {
            return Err(self.fail_with(stack::TOO_DEEP));
        }
        let (mark, keys) = (self.descriptors.mark(), self.variables.keys().mark());
        let result = match &command.kind {
            Kind::Simple(simple) => self.simple_command(simple, position),
            Kind::List(steps) => self.list(*steps, self.inner(position)),
            Kind::If(steps) => self.if_clause(*steps, self.inner(position)),
            Kind::Case(..) | Kind::Condition(_) | Kind::Arithmetic(_) if self.is_watched() => {
                self.watched(command, position)
            }
            Kind::Case(subject, items) => self.case_clause(subject, *items, self.inner(position)),
            Kind::Loop { .. } | Kind::For(_) | Kind::Select(_) | Kind::Count { .. } => self.repeat(command),
            Kind::Not(inner) => self.test(inner).map(|success| self.context.status = Status::of(!success)),
            Kind::Redirected(inner, redirections) => self.redirected(command, inner, *redirections, position),
            Kind::Condition(condition) => self.condition_command(condition),
            Kind::Arithmetic(arithmetic) => self.arithmetic_command(arithmetic),
            Kind::Function(name, body) => self.define_function(*name, body),
            Kind::Time(_, format, inner) => self.time(*format, inner),
            Kind::Coprocess(_, name, inner, text) => self.coprocess(*name, inner, text),
            Kind::Subshell(inner) => self.subshell(command, inner, List::EMPTY, position),
            Kind::Pipeline(stages) => self.pipeline(*stages, position),
            Kind::Background(inner, text) => self.background(inner, text),
            Kind::Foreground(inner, text) => {
                let process = self.process()?;
                self.jobs.change(process).note_foreground_text(text);
                self.execute(inner, position)
            }
        };
        if BASH {
            self.variables.keys().restore(keys);
        }
        if self.descriptors.mark() > mark {
            self.restore_descriptors(mark);
        }
        result
    }

    /// A deferred subshell holds none, so there is nothing to restore in one.
    pub fn restore_descriptors(&mut self, mark: usize) {
        if let Some(process) = OwnProcess::get() {
            self.descriptors.change(process).restore(process, mark);
        }
    }

    /// The position of the last part of a compound command.
    #[inline(always)]
    pub fn inner(&self, position: Position) -> Position {
        // In bash a last program shows by its `SHLVL` that it took the shell's place, so there that is no shortcut.
        if self.takes_shortcuts() || self.follows(Rule::BashVariables) {
            position
        } else {
            position.outlived()
        }
    }

    #[inline(always)]
    fn is_only_checking(&self) -> bool {
        self.is_on(Opt::NOEXEC) && !self.is_on(Opt::INTERACTIVE)
    }

    /// Runs a command whose failure is an answer and not a fault.
    fn test(&mut self, command: &Command) -> Flow<bool> {
        let was_tested = core::mem::replace(&mut self.context.is_tested, true);
        let result = self.execute(command, Position::Middle);
        self.context.is_tested = was_tested;
        result.map(|()| self.context.status.is_success())
    }

    fn list(&mut self, mut steps: List<Step>, position: Position) -> Flow {
        if steps.is_empty() {
            self.context.status = Status::SUCCESS;
        }
        let mut count = CommandCount::NEVER;
        while let Some((step, rest)) = steps.split() {
            steps = rest;
            if step.when != When::Always && (step.when == When::IfTrue) != self.context.status.is_success() {
                continue;
            }
            count = self.pass_stat(count, step.command);
            match rest.first() {
                None => return self.execute(step.command, position),
                Some(Step { when: When::Always, .. }) => self.execute(step.command, Position::Middle)?,
                Some(_) => _ = self.test(step.command)?,
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn redirected(
        &mut self,
        whole: &Command,
        command: &Command,
        redirections: List<Redirection>,
        position: Position,
    ) -> Flow {
        let was_redirected = self.context.has_redirected_input;
        let redirects_input =
            BASH && redirections.into_iter().any(|redirection| redirection.descriptor == Fd::STDIN.0);
        self.context.has_redirected_input |= redirects_input;
        let result = match command.kind {
            Kind::Subshell(inner) => self.subshell(whole, inner, redirections, position),
            _ => match self.expand_and_redirect(redirections, Duration::Command) {
                Ok(true) => self.execute(command, position.outlived()),
                Ok(false) => self.conclude(Status::FAILURE),
                Err(unwind) => Err(unwind),
            },
        };
        if redirects_input {
            self.context.has_redirected_input = was_redirected;
        }
        result
    }

    /// Ends a command that is subject to `errexit`.
    fn conclude(&mut self, status: Status) -> Flow {
        self.variables.pipe_statuses().start(status);
        self.conclude_pipeline(status)
    }

    #[inline(always)]
    fn conclude_pipeline(&mut self, status: Status) -> Flow {
        self.context.status = status;
        if signal::pending().is_empty() && (status.is_success() || self.context.is_tested) {
            Ok(())
        } else {
            self.follow_up()
        }
    }

    fn follow_up(&mut self) -> Flow {
        self.handle_signals()?;
        if self.context.status.is_success() || self.context.is_tested {
            return Ok(());
        }
        self.run_hook(Hook::Error)?;
        if self.is_on(Opt::ERREXIT) { Err(self.leave_for_failure()) } else { Ok(()) }
    }

    /// Whether a command at `position` may use up this process.
    fn may_take_over(&self, position: Position) -> bool {
        position == Position::Last
            && !self.traps.need_shell()
            && !self.awaits_failure()
            && !self.jobs.is_controlling()
    }
}
