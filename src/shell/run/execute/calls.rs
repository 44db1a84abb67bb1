//! What comes before and after the body of a function or a sourced file.

use super::hooks::SetAside;
use crate::memory::stack;
use crate::memory::vector::{Bytes, Vector};
use crate::profile::BASH;
use crate::rules::Rule;
use crate::shell::state::calls::{Caller, Pushed};
use crate::shell::state::commands::Definition;
use crate::shell::state::context::{Loops, Position};
use crate::shell::state::hooks::Hook;
use crate::shell::state::options::Opt;
use crate::shell::state::variables::Attributes;
use crate::shell::state::variables::Level;
use crate::shell::state::variables::known::ForBash;
use crate::shell::{Cause, Flow, Shell};
use crate::syntax::tree::Line;
use crate::text::number::parse_natural;
use alloc::rc::Rc;
use core::mem::replace;

impl Shell {
    #[inline(always)]
    pub(super) fn run_body(
        &mut self,
        definition: &Rc<Definition>,
        caller: &Caller,
        position: Position,
    ) -> Flow {
        if !BASH {
            return self.run_between_hooks(definition, position);
        }
        self.check_call_depth(definition)?;
        let arguments = self.is_on(Opt::EXTDEBUG).then(|| self.variables.arguments().copy());
        let (line, loops) = (self.context.line, self.context.loops);
        let frame = self.calls.push(caller, line, arguments);
        if self.follows(Rule::BreakStaysInside) && !self.acts_as(Level::BREAK_LEAVES_FUNCTION) {
            self.context.loops = Loops::default();
        }
        let result = if self.context.hooks.any_applies() {
            self.run_between_hooks(definition, position)
        } else {
            let result = self.execute_body(definition, position);
            self.run_return_trap(result, definition.body_line())
        };
        if result.is_err() && self.is_fatal_under_errexit() {
            // The `EXIT` trap is to see this call.
            self.leave_in_place();
        }
        self.context.loops = loops;
        self.calls.pop(frame);
        result
    }

    #[cfg_attr(feature = "bash-script", inline(never))]
    fn run_between_hooks(&mut self, definition: &Rc<Definition>, position: Position) -> Flow {
        let is_traced = BASH && {
            let symbol = self.variables.intern(definition.name());
            self.commands.attributes(symbol).has_any(Attributes::TRACED)
        };
        let aside = self.set_hooks_aside(&|shell, hook| match hook {
            Hook::Error => hook.is_inherited(&shell.context.options),
            Hook::Return(bash) if shell.context.hooks.is_running(Hook::Debug(bash)) => false,
            Hook::Debug(_) | Hook::Return(_) => is_traced || hook.is_inherited(&shell.context.options),
        });
        if BASH {
            self.context.line = definition.body_line();
        }
        let result = match self.raise_debug() {
            Ok(true) => self.execute_body(definition, position),
            skipped => skipped.map(drop),
        };
        let result = self.run_return_trap(result, definition.body_line());
        self.put_hooks_back(aside);
        result
    }

    #[inline(always)]
    fn execute_body(&mut self, definition: &Rc<Definition>, position: Position) -> Flow {
        match self.body_of(definition) {
            Some(body) => self.execute(body.command(), position),
            None => Err(self.fail_with(stack::TOO_DEEP)),
        }
    }

    /// Keeps to `FUNCNEST`.
    fn check_call_depth(&mut self, definition: &Definition) -> Flow {
        match self.variables.value(ForBash::CallLimit.symbol()).and_then(parse_natural) {
            Some(limit @ 1..) if self.calls.depth() > limit as u32 && self.follows(Rule::BashVariables) => {
                Err(self.fail(definition.name(), "maximum function nesting level exceeded"))
            }
            _ => Ok(()),
        }
    }

    /// `line` is that of the `.` command.
    pub fn begin_file(&mut self, caller: &Caller, line: Line) -> (Pushed, SetAside) {
        // bash shows a file that has no arguments as if its name were one.
        let mut arguments = Vector::new();
        arguments.push(Bytes::of(self.calls.origin()));
        let frame = self.calls.push(caller, line, Some(arguments));
        let is_kept = |shell: &Self, hook: Hook| {
            !matches!(hook, Hook::Debug(_)) || hook.is_inherited(&shell.context.options)
        };
        (frame, self.set_hooks_aside(&is_kept))
    }

    pub fn end_file(&mut self, result: Flow, (frame, aside): (Pushed, SetAside)) -> Flow {
        self.calls.pop(frame);
        self.context.before_return = None;
        let result = self.run_return_trap(result, self.context.line);
        self.put_hooks_back(aside);
        result
    }

    #[inline(always)]
    fn run_return_trap(&mut self, result: Flow, line: Line) -> Flow {
        let Some(hook) = self.context.hooks.on_return() else { return result };
        self.raise_return(hook, result, line)
    }

    /// The trap sees `$?` and the line as `return` found them, or else sees `line`.
    fn raise_return(&mut self, hook: Hook, result: Flow, line: Line) -> Flow {
        if result.is_err() && self.context.cause != Cause::Return {
            return result;
        }
        let before = self.context.before_return.take().filter(|_| result.is_err());
        let (seen, line) = before.unwrap_or((self.context.status, line));
        self.context.line = line;
        let status = replace(&mut self.context.status, seen);
        self.run_hook(hook)?;
        self.context.status = status;
        Ok(())
    }
}
