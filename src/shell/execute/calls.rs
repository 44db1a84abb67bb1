//! The stack of running functions and sourced files, which only the `bash` profile keeps.

use super::Position;
use super::hooks::SetAside;
use crate::memory::vector::{Bytes, Vector};
use crate::rules::Rule;
use crate::shell::bash_state::Call;
use crate::shell::commands::Definition;
use crate::shell::hooks::Hook;
use crate::shell::options::Opt;
use crate::shell::variables::Attributes;
use crate::shell::{Cause, Flow, Shell};
use crate::syntax::tree::Line;
use crate::text::names::Pin;
use crate::text::number::parse_natural;
use alloc::rc::Rc;
use core::mem::replace;

impl Shell {
    /// Runs a function's body. `origin` is the file of its caller.
    pub(super) fn run_body(&mut self, definition: &Rc<Definition>, origin: &Pin, position: Position) -> Flow {
        self.check_call_depth(definition)?;
        let arguments = self.options[Opt::EXTDEBUG].then(|| self.variables.arguments().copy());
        let call =
            Call { function: Some(definition.clone()), origin: origin.clone(), line: self.line, arguments };
        self.bash_state().calls.push(call);
        let loops = (self.frame.loops, self.frame.outer_loops);
        if self.follows(Rule::BreakStaysInside) {
            (self.frame.loops, self.frame.outer_loops) = (0, 0);
        }
        let result = if self.has_hooks() {
            self.run_hooked_body(definition, position)
        } else {
            let result = self.execute(definition.function().body(), position);
            self.run_return_trap(result, definition.line())
        };
        (self.frame.loops, self.frame.outer_loops) = loops;
        self.bash_state().calls.pop();
        result
    }

    #[inline(never)]
    fn run_hooked_body(&mut self, definition: &Definition, position: Position) -> Flow {
        let symbol = self.variables.intern(definition.name());
        let is_traced = self.commands.attributes(symbol).has_any(Attributes::TRACED);
        let is_in_debug_trap = self.bash_state().running_hooks.has(Hook::Debug);
        let aside = self.set_hooks_aside(&|shell, hook| match hook {
            Hook::Error => shell.is_inherited(hook),
            Hook::Return if is_in_debug_trap => false,
            Hook::Debug | Hook::Return => is_traced || shell.is_inherited(hook),
        });
        self.line = definition.line();
        let result = match self.raise_debug() {
            Ok(true) => self.execute(definition.function().body(), position),
            skipped => skipped.map(drop),
        };
        let result = self.run_return_trap(result, definition.line());
        self.put_hooks_back(aside);
        result
    }

    /// Keeps to `FUNCNEST`.
    fn check_call_depth(&mut self, definition: &Definition) -> Flow {
        let variable = self.bash_state().call_limit;
        match variable.and_then(|symbol| self.variables.value(symbol)).and_then(parse_natural) {
            Some(limit @ 1..) if self.frame.depth > limit as u32 => {
                Err(self.fail(definition.name(), "maximum function nesting level exceeded"))
            }
            _ => Ok(()),
        }
    }

    /// `origin` and `line` are those of the `.` command.
    pub(in crate::shell) fn begin_file(&mut self, origin: &Pin, line: Line) -> SetAside {
        // bash shows a file that has no arguments as if its name were one.
        let mut arguments = Vector::new();
        arguments.push(Bytes::of(&self.origin));
        self.bash_state().calls.push(Call {
            function: None,
            origin: origin.clone(),
            line,
            arguments: Some(arguments),
        });
        self.set_hooks_aside(&|shell, hook| hook != Hook::Debug || shell.is_inherited(hook))
    }

    pub(in crate::shell) fn end_file(&mut self, result: Flow, aside: SetAside) -> Flow {
        self.bash_state().calls.pop();
        self.bash_state().before_return = None;
        let result = self.run_return_trap(result, self.line);
        self.put_hooks_back(aside);
        result
    }

    /// The trap sees `$?` and the line as `return` found them, or else sees `line`.
    #[inline(always)]
    fn run_return_trap(&mut self, result: Flow, line: Line) -> Flow {
        if !self.options.hooks().has(Hook::Return) || result.is_err() && self.cause != Cause::Return {
            return result;
        }
        let before = self.bash_state().before_return.take().filter(|_| result.is_err());
        let (seen, line) = before.unwrap_or((self.status, line));
        self.line = line;
        let status = replace(&mut self.status, seen);
        self.run_hook(Hook::Return)?;
        self.status = status;
        Ok(())
    }
}
