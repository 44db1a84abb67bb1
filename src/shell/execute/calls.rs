//! The stack of running functions and sourced files, and the traps that bash adds.

use crate::rules::Rule;
use crate::shell::bash_state::Call;
use crate::shell::commands::Definition;
use crate::shell::execute::Position;
use crate::shell::options::Opt;
use crate::shell::traps::Event;
use crate::shell::{Cause, Flow, Shell};
use crate::syntax::tree::Line;
use crate::sys::Plain;
use crate::text::names::Pin;
use alloc::rc::Rc;

impl Shell {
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
}
