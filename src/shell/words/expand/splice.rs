//! `@split`, `@glob` and `@maybe`: the old implicit behaviours, on request.

use super::Hidden;
use super::output::{Mode, Origin, Output};
use crate::memory::arena::List;
use crate::shell::state::options::Opt;
use crate::shell::state::variables::known;
use crate::shell::{Flow, Shell};
use crate::syntax::tree::{Splicer, Word};

impl Shell {
    pub(super) fn splice<'a>(
        &mut self,
        splicer: Splicer,
        arguments: List<'a, Word<'a>>,
        output: &mut Output<'a, '_>,
    ) -> Flow {
        let Some((first, rest)) = arguments.split() else { return Ok(()) };
        let text = self.expand(first, Mode::Text, output.arena)?;
        match splicer {
            Splicer::Maybe if text.is_empty() => {}
            Splicer::Maybe => output.push_field(text),
            Splicer::Glob => {
                let paths = self.pathnames(text, Hidden::ByOption)?;
                for path in &paths {
                    output.push_field(path);
                }
            }
            Splicer::Split => {
                let scope = self.variables.scopes();
                if let Some(separators) = rest.first() {
                    let separators = self.expand(separators, Mode::Text, output.arena)?;
                    let hidden = self.variables.make_temporary(&scope, known::IFS, None, false);
                    self.check_variable(known::IFS, hidden)?;
                    self.set(known::IFS, separators)?;
                }
                let noglob = core::mem::replace(&mut self.context.options[Opt::NOGLOB], true);
                output.push(self, text, Origin::Data);
                output.end_field(self);
                self.context.options[Opt::NOGLOB] = noglob;
                self.variables.end_command(scope);
            }
        }
        Ok(())
    }
}
