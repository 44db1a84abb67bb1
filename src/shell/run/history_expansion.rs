//! History expansion as the shell applies it: its settings, and what is shown and run.

use crate::history::CommandLine;
use crate::history::expansion::{Outcome, Syntax};
use crate::memory::vector::Bytes;
use crate::profile::BASH_PROMPT;
use crate::shell::state::options::Opt;
use crate::shell::{Flow, Shell};
use crate::sys::{Fd, OwnProcess};

/// What becomes of a line of input.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fate {
    Run,
    OnlyRecorded,
    Dropped,
}

impl Shell {
    /// Replaces the references in `text`. `None` after a fault, which has been reported.
    pub fn expand_history(
        &mut self,
        process: OwnProcess,
        text: &mut Bytes,
        place: CommandLine,
    ) -> Flow<Option<Outcome>> {
        let characters = Bytes::of(self.variables.value_of(b"histchars").unwrap_or(Syntax::USUAL_CHARACTERS));

        let syntax = Syntax {
            characters: &characters,
            has_patterns: self.is_on(Opt::EXTGLOB),
            spares_strings: self.is_on(Opt::POSIX),
        };
        if !BASH_PROMPT {
            if syntax.may_refer(text) {
                return Err(self.fail(b"history expansion", "needs the bash profile"));
            }
            return Ok(Some(Outcome::Unchanged));
        }
        let mut expanded = Bytes::new();
        match self.change_history(process).expand(text, place, syntax, &mut expanded) {
            Ok(outcome) => {
                *text = expanded;
                Ok(Some(outcome))
            }
            Err(fault) => {
                self.warn(&fault.subject, fault.cause);
                Ok(None)
            }
        }
    }

    /// Expands a line of input, and shows the result or hands it back to the editor.
    pub(super) fn expand_line(
        &mut self,
        process: OwnProcess,
        line: &mut Bytes,
        place: CommandLine,
    ) -> Flow<Fate> {
        let outcome = self.expand_history(process, line, place)?;
        let returns_to_editor = match outcome {
            Some(Outcome::Unchanged) => return Ok(Fate::Run),
            Some(Outcome::Changed) => self.is_on(Opt::HISTVERIFY),
            Some(Outcome::OnlyShown) => false,
            None => self.is_on(Opt::HISTREEDIT),
        };
        if returns_to_editor && self.editing.was_edited {
            line.strip(b'\n');
            self.editing.change(process).editor.next_text = core::mem::take(line);
            return Ok(Fate::Dropped);
        }
        let Some(outcome) = outcome else { return Ok(Fate::Dropped) };
        _ = process.write_all(Fd::STDERR, line);
        Ok(if outcome == Outcome::Changed { Fate::Run } else { Fate::OnlyRecorded })
    }
}
