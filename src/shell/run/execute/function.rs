//! Function definition and calls.

use crate::profile::BASH;
use crate::rules::Rule;
use crate::shell::process::wording::warn_bad_name;
use crate::shell::state::commands::Definition;
use crate::shell::state::context::Position;
use crate::shell::state::options::Opt;
use crate::shell::state::variables::{Arguments, Attributes, Binding, known};
use crate::shell::{Cause, Flow, Shell, Status};
use crate::syntax::Body;
use crate::text::names::{Symbol, is_name};
use alloc::rc::Rc;
use core::mem::replace;

impl Shell {
    #[inline(never)]
    pub(super) fn define_function(&mut self, symbol: Symbol, body: &Body) -> Flow {
        let process = self.process()?;
        if self.follows(Rule::NamesAreCheckedLate) {
            let name = self.variables.copy_name(symbol);
            if self.is_on(Opt::POSIX) && !is_name(&name) {
                warn_bad_name(self, &name);
                return Err(self.abandon(Status::ERROR));
            }
            if name.iter().any(|byte| matches!(byte, b'$' | b'`' | b'\'' | b'"' | b'\\')) {
                let status = warn_bad_name(self, &name);
                return self.conclude(status);
            }
        }
        if BASH && self.commands.attributes(symbol).has_any(Attributes::READ_ONLY) {
            let name = self.variables.copy_name(symbol);
            let status = self.warn(&name, "readonly function");
            return self.conclude(status);
        }

        let parts = self.parts();
        parts.commands.change(process).define(
            symbol,
            parts.variables.names().pin(symbol),
            body,
            parts.calls.origin().clone(),
            parts.context.line,
        );
        if self.follows(Rule::ExportsFunctions) {
            let exported = if self.is_on(Opt::ALLEXPORT) { Attributes::EXPORTED } else { Attributes::NONE };
            self.set_function_attributes(process, symbol, self.commands.attributes(symbol).and(exported));
        }
        self.context.status = Status::SUCCESS;
        Ok(())
    }

    pub fn call(
        &mut self,
        definition: &Rc<Definition>,
        arguments: &[&[u8]],
        position: Position,
    ) -> Flow<Status> {
        self.spend_deferral()?;
        let outer_arguments = self.replace_arguments(Arguments::new(arguments));
        let (caller, scopes) = (self.calls.enter_function(definition), self.variables.scopes());
        let (line, callers_options) = (self.context.line, self.context.outer_options.take());
        let result = self.run_body(definition, &caller, position.outlived());
        if let Some(options) = &replace(&mut self.context.outer_options, callers_options) {
            if self.follows(Rule::BashVariables) && options[Opt::POSIX] != self.is_on(Opt::POSIX) {
                self.enter_posix_mode(options[Opt::POSIX]);
            }
            self.context.options.restore(options);
            self.act_on_options();
        }
        let has_own_place =
            BASH && self.variables.get(known::OPTIND).binding() == Binding::local(self.calls.depth());
        if !self.keeps_scopes(&result) {
            self.variables.end_scopes(scopes);
        }
        if has_own_place {
            *self.variables.arguments_mut() = outer_arguments;
        } else {
            self.replace_arguments(outer_arguments);
        }
        self.calls.leave(caller);
        self.context.line = line;
        self.catch_return(result)
    }

    /// The status of a function or a sourced file.
    pub fn catch_return(&self, result: Flow) -> Flow<Status> {
        match result {
            Err(unwind) if self.context.cause != Cause::Return => Err(unwind),
            _ => Ok(self.context.status),
        }
    }
}
