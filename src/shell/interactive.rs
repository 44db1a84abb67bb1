//! The interactive loop, which no error ends.

use super::execute::Position;
use super::options::Opt;
use super::source::Source;
use super::{Cause, Flow, Shell};
use crate::memory::vector::{Bytes, Vector};

use crate::sys::{Fd, Plain};
use crate::text::{END_INVISIBLE, START_INVISIBLE};

/// After this many ends of file in a row, the terminal is taken to be gone despite `ignoreeof`.
const MOST_IGNORED_ENDS: u32 = 50;

impl Shell {
    pub(super) fn interact(&mut self, plain: Plain, mut source: Source) {
        let mut ends = 0;
        loop {
            let result = self.handle_signals().and_then(|()| self.run_next(&mut source, Position::Middle));
            let is_at_end = source.is_at_end();
            match (result, self.cause) {
                (Ok(_), _) if !is_at_end => {
                    ends = 0;
                    continue;
                }
                (Err(_), Cause::Exit) => return,
                _ if !source.is_prompted() && is_at_end => return,
                (Err(_), Cause::Interrupt) => _ = plain.write_all(Fd::STDERR, b"\n"),
                _ if !is_at_end => {}
                _ if ends >= MOST_IGNORED_ENDS => return,
                // Ctrl-D in the middle of a command ends only that command.
                (Ok(true) | Err(_), _) if plain.is_terminal(Fd::STDIN) => ends += 1,
                _ if self.options[Opt::IGNOREEOF] => {
                    _ = plain.write_all(Fd::STDERR, b"Use \"exit\" to leave the shell.\n");
                    ends += 1;
                }
                _ if self.warn_of_stopped_jobs() => ends += 1,
                _ => return,
            }
            source.recover();
        }
    }

    /// Line numbers would only distract from a command that has just been typed.
    pub(super) fn is_at_prompt(&self) -> bool {
        self.options[Opt::INTERACTIVE] && self.options[Opt::STDIN] && self.origin[..] == *self.name
    }

    /// Returns true if leaving should be refused this once.
    pub(super) fn warn_of_stopped_jobs(&mut self) -> bool {
        let refuses = self.is_interactive() && self.jobs.warns_of_stopped();
        if refuses {
            self.write_error_line(Bytes::of(b"You have stopped jobs."));
        }
        refuses
    }

    /// Prompts and appends one line. Returns false at the end of the input.
    pub(super) fn read_at_prompt(&mut self, line: &mut Bytes, is_first: bool) -> Flow<bool> {
        let plain = self.process()?;
        if is_first {
            self.jobs.age_warning();
            self.commands_typed += 1;
            self.jobs.report(plain);
            self.note_terminal_modes();
        }
        let prompt = self.prompt(if is_first { b"PS1" } else { b"PS2" })?;
        #[cfg(feature = "editor")]
        if let Some(result) = self.edit_line(plain, &prompt, line) {
            return result;
        }
        let mut visible = Vector::new();
        for &byte in &prompt {
            if !matches!(byte, START_INVISIBLE | END_INVISIBLE) {
                visible.push(byte);
            }
        }
        _ = plain.write_all(Fd::STDERR, &visible);
        let has_line = self.read_input_line(plain, line).unwrap_or(false);
        self.stop_if_told()?;
        if !has_line {
            _ = plain.write_all(Fd::STDERR, b"\n");
        }
        Ok(has_line)
    }

    /// `None` if the line must be read plainly.
    #[cfg(feature = "editor")]
    fn edit_line(&mut self, plain: Plain, prompt: &[u8], line: &mut Bytes) -> Option<Flow<bool>> {
        use crate::edit::Typed;
        use crate::sys::signal::Signal;
        let mut editor = core::mem::take(&mut self.editor);
        let mut context = Editing { shell: self, outcome: Ok(()) };
        let typed = editor.read_line(&mut context, prompt, line);
        let outcome = context.outcome;
        self.editor = editor;
        Some(match typed {
            Typed::Unavailable => return None,
            Typed::Line => Ok(true),
            // A lost terminal also sends SIGHUP, which may have a trap.
            Typed::End => self.handle_signals().map(|()| false),
            Typed::Interrupted if outcome.is_err() => {
                if self.cause != Cause::Interrupt {
                    _ = plain.write_all(Fd::STDERR, b"\n");
                }
                outcome.map(|()| false)
            }
            // The editor took Ctrl-C as a key, so the terminal neither showed it nor sent the signal.
            Typed::Interrupted => {
                _ = plain.write_all(Fd::STDERR, b"^C");
                Signal::INTERRUPT.mark_pending();
                self.handle_signals().and_then(|()| Err(self.unwind(Cause::Interrupt)))
            }
        })
    }
}

#[cfg(feature = "editor")]
struct Editing<'a> {
    shell: &'a mut Shell,
    /// What became of the signals that arrived at the prompt.
    outcome: Flow,
}

#[cfg(feature = "editor")]
impl crate::edit::Context for Editing<'_> {
    fn variable(&mut self, name: &[u8]) -> Option<&[u8]> {
        self.shell.variables.value_of(name)
    }

    fn encoding(&self) -> crate::text::Encoding {
        self.shell.variables.encoding()
    }

    fn uses_vi_keys(&self) -> bool {
        self.shell.options[Opt::VI]
    }

    fn for_each_variable(&self, visit: &mut dyn FnMut(&[u8])) {
        for name in &self.shell.variables.sorted_names(&|_, variable| variable.count() > 0) {
            visit(name);
        }
    }

    fn for_each_command(&self, visit: &mut dyn FnMut(&[u8])) {
        super::builtins::for_each_name(visit);
        let commands = &self.shell.commands;
        for name in &self.shell.variables.sorted_names(&|symbol, _| {
            commands.function(symbol).is_some() || commands.alias(symbol).is_some()
        }) {
            visit(name);
        }
    }

    fn is_interrupted(&mut self) -> bool {
        self.outcome = self.shell.handle_signals();
        self.outcome.is_err()
    }
}
