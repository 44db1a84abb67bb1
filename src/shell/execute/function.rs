//! Function definition and calls.

use super::Position;
use crate::memory::vector::Bytes;
use crate::memory::vector::Vector;
use crate::profile::BASH;
use crate::rules::Rule;
use crate::shell::commands::Definition;
use crate::shell::options::{Opt, Options};
use crate::shell::variables::{Arguments, Attributes};
use crate::shell::{Cause, Flow, Shell, Status};
use crate::syntax::tree::Body;
use crate::text::names::Symbol;
use alloc::rc::Rc;
use core::mem::replace;

/// The state of the innermost function call.
#[derive(Default)]
pub struct Frame {
    /// 0 outside any function.
    pub depth: u32,
    /// The loops around the running command. As in ash, those of callers count.
    pub loops: u32,
    /// Those of them that are outside the present subshell.
    pub outer_loops: u32,
    pub function: Option<Rc<Definition>>,
    /// What `local -` has saved, innermost last, with the depth of the call.
    pub saved_options: Vector<(u32, Options)>,
}

impl Frame {
    /// How far `break` reaches. As in ash, one with no loop in its subshell ends the subshell.
    pub fn loops_to_leave(&self) -> u32 {
        (self.loops - self.outer_loops).max(self.outer_loops.min(1))
    }
}

impl Shell {
    #[inline(never)]
    pub(super) fn define_function(&mut self, symbol: Symbol, body: Body) -> Flow {
        self.process()?;
        if self.follows(Rule::NamesAreCheckedLate) {
            let name = Bytes::of(self.variables.names().text(symbol));
            if name.iter().any(|byte| matches!(byte, b'$' | b'`' | b'\'' | b'"' | b'\\')) {
                let status = self.warn(&name, "bad variable name");
                return self.conclude(status);
            }
        }
        if BASH && self.commands.attributes(symbol).has_any(Attributes::READ_ONLY) {
            let name = Bytes::of(self.variables.names().text(symbol));
            let status = self.warn(&name, "readonly function");
            return self.conclude(status);
        }
        let parts = self.parts();
        parts.commands.define(
            symbol,
            parts.variables.names().text(symbol),
            body.retain(),
            parts.origin.clone(),
            parts.line,
        );
        if self.follows(Rule::ExportsFunctions) {
            let exported = if self.options[Opt::ALLEXPORT] { Attributes::EXPORTED } else { Attributes::NONE };
            self.set_function_attributes(symbol, self.commands.attributes(symbol).and(exported));
        }
        self.status = Status::SUCCESS;
        Ok(())
    }

    pub(super) fn call(
        &mut self,
        definition: &Rc<Definition>,
        arguments: &[&[u8]],
        position: Position,
    ) -> Flow<Status> {
        self.spend_deferral()?;
        let outer_arguments = replace(self.variables.arguments_mut(), Arguments::new(arguments));
        let outer_function = self.frame.function.replace(definition.clone());
        let outer_origin = replace(&mut self.origin, definition.origin().clone());
        let (line, scope) = (self.line, self.variables.begin_function());
        self.frame.depth += 1;
        let result = if BASH {
            self.run_body(definition, &outer_origin, position.outlived())
        } else {
            self.execute(definition.function().body(), position.outlived())
        };
        if let Some((depth, options)) = self.frame.saved_options.last()
            && *depth == self.frame.depth
        {
            let saved = *options;
            self.options.restore(&saved);
            self.frame.saved_options.pop();
            self.act_on_options();
        }
        self.frame.depth -= 1;
        self.variables.end_function(scope);
        (*self.variables.arguments_mut(), self.frame.function, self.origin, self.line) =
            (outer_arguments, outer_function, outer_origin, line);
        self.catch_return(result)
    }

    /// The status of a function or a sourced file.
    pub(in crate::shell) fn catch_return(&self, result: Flow) -> Flow<Status> {
        match result {
            Err(unwind) if self.cause != Cause::Return => Err(unwind),
            _ => Ok(self.status),
        }
    }

    /// `local -`
    pub(in crate::shell) fn make_options_local(&mut self) {
        if self.frame.saved_options.last().is_none_or(|saved| saved.0 != self.frame.depth) {
            let parts = self.parts();
            parts.frame.saved_options.push((parts.frame.depth, parts.options));
        }
    }
}
