//! The stack of running functions and sourced files, and the traps that bash adds.

use crate::memory::vector::Bytes;
use crate::rules::Rule;
use crate::shell::builtins::Operands;
use crate::shell::commands::Definition;
use crate::shell::execute::Position;
use crate::shell::jobs::Job;
use crate::shell::options::Opt;
use crate::shell::traps::Event;
use crate::shell::{Cause, Flow, Shell, Status};
use crate::syntax::tree::{Command, Line};
use crate::sys::{Fd, Plain};
use crate::text::names::Pin;
use crate::text::number::push_decimal;
use alloc::rc::Rc;
use core::mem::take;

pub struct Call {
    /// `None` for a sourced file.
    function: Option<Rc<Definition>>,
    /// Where it was called.
    origin: Pin,
    line: Line,
}

/// What the call stack tells of each frame.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fact {
    Line,
    Name,
    Source,
}

pub fn caller(shell: &mut Shell, operands: Operands) -> Flow<Status> {
    let given = shell.count_operand(operands)?;
    let level = given.unwrap_or(0) as usize;
    let Some(line) = shell.frame_fact(level, Fact::Line) else { return Ok(Status::FAILURE) };
    let source = shell.frame_fact(level + 1, Fact::Source);
    match (given, shell.frame_fact(level + 1, Fact::Name)) {
        (Some(_), None) => return Ok(Status::FAILURE),
        (_, name) => {
            for fact in [Some(line), name.filter(|_| given.is_some())].iter().flatten() {
                shell.print(fact);
                shell.out.push(b' ');
            }
        }
    }
    shell.print_line(source.as_deref().unwrap_or(b"NULL"));
    Ok(Status::SUCCESS)
}

impl Shell {
    /// Level 0 is the innermost frame.
    pub(super) fn frame_fact(&self, level: usize, fact: Fact) -> Option<Bytes> {
        let state = self.bash.as_ref()?;
        let outer_calls =
            state.calls.len().checked_sub(level).filter(|&count| count > 0 || state.has_main)?;
        let call = state.calls.get(outer_calls.wrapping_sub(1));
        let mut text = Bytes::new();
        match (fact, call) {
            (Fact::Line, _) => push_decimal(&mut text, call.map_or(0, |call| call.line.0.into())),
            (Fact::Name, None) => text.append(b"main"),
            (Fact::Name, Some(call)) => {
                text.append(call.function.as_ref().map_or(b"source", |function| function.name()))
            }
            (Fact::Source, _) => {
                text.append(state.calls.get(outer_calls).map_or(&self.origin, |inner| &inner.origin))
            }
        }
        Some(text)
    }

    pub(in crate::shell) fn begin_call(
        &mut self,
        function: Option<Rc<Definition>>,
        origin: &Pin,
        line: Line,
    ) {
        self.bash_state().calls.push(Call { function, origin: origin.clone(), line });
    }

    /// Runs the `RETURN` trap if it applies. A function does not inherit it, but a sourced file does.
    pub(in crate::shell) fn end_call(&mut self, mut result: Flow) -> Flow {
        let depth = self.frame.depth;
        if self.traps.listed(Event::RETURN).is_some()
            && (result.is_ok() || self.cause == Cause::Return)
            && (self.options[Opt::FUNCTRACE]
                || self.bash_state().return_depth >= depth && self.deferred.is_empty())
            && self.interrupted.is_none()
        {
            result = self.run_trap(Event::RETURN);
        }
        let state = self.bash_state();
        if state.calls.pop().is_some_and(|call| call.function.is_some()) {
            state.return_depth = state.return_depth.min(depth - 1);
        }
        result
    }

    /// In bash, `break` does not reach the loops of a function's caller.
    pub(in crate::shell) fn run_body(
        &mut self,
        definition: &Rc<Definition>,
        origin: &Pin,
        position: Position,
    ) -> Flow {
        self.begin_call(Some(definition.clone()), origin, self.line);
        let loops = (self.frame.loops, self.frame.outer_loops);
        if self.follows(Rule::BreakStaysInside) {
            (self.frame.loops, self.frame.outer_loops) = (0, 0);
        }
        let result = self.execute(definition.function().body(), position);
        (self.frame.loops, self.frame.outer_loops) = loops;
        self.end_call(result)
    }

    /// A trap has been set or removed.
    pub(in crate::shell) fn note_trap(&mut self, plain: Plain, event: Event) {
        if event == Event::RETURN {
            self.bash_state().return_depth = self.frame.depth;
        } else if event == Event::EXIT && self.follows(Rule::ExitTrapOnFatalSignal) && !self.is_interactive()
        {
            let has_action = self.traps.action(event).is_some_and(|action| !action.is_empty());
            self.traps.catch_fatal_signals(has_action);
            self.update_own_signals(plain);
        }
    }

    /// Under `lastpipe`, a pipeline's last stage runs in the shell itself.
    pub(in crate::shell) fn run_last_stage(
        &mut self,
        plain: Plain,
        command: &Command,
        job: &mut Job,
        input: Fd,
    ) -> Flow {
        let mark = self.descriptors.mark();
        let connected =
            self.descriptors.save(plain, Fd::STDIN).and_then(|()| plain.move_to(input, Fd::STDIN));
        self.jobs.park(take(job));
        let result = match connected {
            Ok(()) => self.execute(command, Position::Middle),
            Err(error) => Err(self.fail_errno(b"pipe", error)),
        };
        *job = self.jobs.unpark();
        job.add_finished(self.status);
        self.restore_descriptors(mark);
        result
    }
}
