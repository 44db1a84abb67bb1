//! The shell as the line editor sees it.

use crate::edit::{Context, Editor, Names};
use crate::memory::vector::{Bytes, Vector};
use crate::shell::expand::Hidden;
use crate::shell::options::Opt;
use crate::shell::{Shell, builtins};
use crate::text::Encoding;

impl Context for Shell {
    fn editor(&mut self) -> &mut Editor {
        &mut self.editing.editor
    }

    fn variable(&self, name: &[u8]) -> Option<&[u8]> {
        self.variables.value_of(name)
    }

    fn alias(&self, name: &[u8]) -> Option<&[u8]> {
        self.commands.alias(self.variables.names().find(name)?)
    }

    fn encoding(&self) -> Encoding {
        self.variables.encoding()
    }

    fn uses_vi_keys(&self) -> bool {
        self.options[Opt::VI]
    }

    fn for_each_name(&self, kind: Names, visit: &mut dyn FnMut(&[u8])) {
        if kind == Names::Commands {
            builtins::for_each_name(visit);
        }
        for name in &self.variables.sorted_names(&|symbol, variable| match kind {
            Names::Commands => {
                self.commands.function(symbol).is_some() || self.commands.alias(symbol).is_some()
            }
            Names::Variables => variable.count() > 0,
        }) {
            visit(name);
        }
    }

    fn pathnames(&mut self, pattern: &[u8]) -> Vector<Bytes> {
        Shell::pathnames(self, pattern, Hidden::ByOption).unwrap_or_default()
    }

    fn is_interrupted(&mut self) -> bool {
        self.handle_signals().is_err()
    }
}
