//! The interactive loop, which no error ends.

pub mod editing;
pub mod prompt;

use crate::history::CommandLine;
use crate::history::bash::Echo;
use crate::memory::vector::{Bytes, Vector};
use crate::profile::EDITOR;
use crate::rules::Rule;
use crate::shell::run::source::Source;
use crate::shell::state::context::Position;
use crate::shell::state::options::Opt;
use crate::shell::{Cause, Flow, Shell};
use crate::sys::terminal::Modes;
use crate::sys::{Fd, OwnProcess};
use crate::text::{END_INVISIBLE, START_INVISIBLE};

/// After this many ends of file in a row, the terminal is taken to be gone despite `ignoreeof`.
const MOST_IGNORED_ENDS: u32 = 50;

impl Shell {
    pub fn interact(&mut self, process: OwnProcess, mut source: Source) {
        let mut ends = 0;
        loop {
            let result = self.handle_signals().and_then(|()| self.run_next(&mut source, Position::Middle));
            let (is_at_end, is_midway) = (source.is_at_end(), !matches!(result, Ok(false)));
            match (result, self.context.cause) {
                (Ok(_), _) if !is_at_end => {
                    ends = 0;
                    continue;
                }
                (Err(_), Cause::Exit) => return,
                _ if !source.is_prompted() && is_at_end => return,
                (Err(_), Cause::Interrupt) => {
                    if EDITOR {
                        self.editing.change(process).drop_entered_lines();
                    }
                    _ = process.write_all(Fd::STDERR, b"\n");
                }
                _ if !is_at_end => {}
                _ => {
                    ends += 1;
                    if ends > MOST_IGNORED_ENDS || !outlast_end_of_input(self, process, is_midway) {
                        return;
                    }
                }
            }
            self.variables.end_every_scope(process);
            source.recover();
        }
    }

    /// Returns true if leaving should be refused this once.
    pub fn warn_of_stopped_jobs(&mut self) -> bool {
        let refuses = self.is_interactive()
            && OwnProcess::get().is_some_and(|process| self.jobs.change(process).warns_of_stopped());
        if refuses {
            self.write_error_line(Bytes::of(b"You have stopped jobs."));
        }
        refuses
    }

    /// Sets `COLUMNS` and `LINES`.
    pub fn note_window_size(&mut self, process: OwnProcess) {
        let is_known = self.variables.value_of(b"COLUMNS").is_some();
        if let Some((rows, columns)) = process.size(Fd::STDERR).or((!is_known).then_some((24, 80))) {
            _ = self.set_number(b"LINES", rows.into());
            _ = self.set_number(b"COLUMNS", columns.into());
        }
    }

    /// Shows `PS0`.
    pub fn show_before_command(&mut self) -> Flow {
        let (process, mut prompt) = (self.process()?, self.prompt(b"PS0")?);
        prompt
            .iter_mut()
            .filter(|byte| matches!(**byte, START_INVISIBLE | END_INVISIBLE))
            .for_each(|byte| *byte = 0);
        crate::text::remove_nul(&mut prompt, 0);
        _ = process.write_all(Fd::STDERR, &prompt);
        Ok(())
    }

    /// Prompts and appends one line. Returns false at the end of the input.
    pub fn read_at_prompt(&mut self, line: &mut Bytes, is_first: bool) -> Flow<bool> {
        let (process, start) = (self.process()?, line.len());
        let has_line = self.prompt_and_read(process, line, is_first)?;
        if has_line && self.follows(Rule::BashHistory) {
            let is_hidden = Modes::of(process, Fd::STDIN).is_some_and(|modes| modes.hides_lines());
            self.accept_line(
                process,
                line,
                start,
                is_first,
                if is_hidden { Echo::Hidden } else { Echo::Shown },
                true,
            )?;
        }
        Ok(has_line)
    }

    #[inline(always)]
    fn prompt_and_read(&mut self, process: OwnProcess, line: &mut Bytes, is_first: bool) -> Flow<bool> {
        let start = line.len();
        let place = if is_first { CommandLine::First } else { CommandLine::Further };
        if EDITOR && self.editing.change(process).take_entered_line(line) {
            return Ok(true);
        }
        if is_first {
            self.jobs.change(process).age_warning();
            if self.follows(Rule::BashHistory) {
                self.load_history(process);
                self.change_history(process).end_command();
            } else {
                self.prompting.change(process).command_number = if EDITOR {
                    self.next_history_number(process)
                } else {
                    self.prompting.command_number + 1
                };
            }
            self.jobs.change(process).report(process);
            self.note_terminal_modes(process);
            if self.follows(Rule::BashVariables) {
                run_prompt_commands(self, process)?;
                self.prompting.change(process).command_number = self.history().number_of(0) as u32;
            }
        }
        let prompt = self.prompt(if is_first { b"PS1" } else { b"PS2" })?;
        if EDITOR && let Some(has_line) = self.edit_line(process, &prompt, place)? {
            return Ok(has_line && self.editing.change(process).take_entered_line(line));
        }
        let mut visible = Vector::new();
        for &byte in &prompt {
            if !matches!(byte, START_INVISIBLE | END_INVISIBLE) {
                visible.push(byte);
            }
        }
        _ = process.write_all(Fd::STDERR, &visible);
        if EDITOR {
            self.await_line(process)?;
        }
        let has_line = matches!(self.read_input_line(process, line), Ok(1..));
        self.stop_if_told(process)?;
        if !has_line {
            _ = process.write_all(Fd::STDERR, b"\n");
        }
        if EDITOR && !self.follows(Rule::BashHistory) {
            // It may have been typed unseen, so it stays out of the file.
            self.remember(process, &line[start..], place);
        }
        Ok(has_line)
    }
}

/// Says why the shell stays after Ctrl-D, or else returns false.
fn outlast_end_of_input(shell: &mut Shell, process: OwnProcess, is_midway: bool) -> bool {
    // In the middle of a command it ends only that command.
    if is_midway && process.is_terminal(Fd::STDIN) {
        return true;
    }
    if shell.is_on(Opt::IGNOREEOF) {
        _ = process.write_all(Fd::STDERR, b"Use \"exit\" to leave the shell.\n");
        return true;
    }
    shell.warn_of_stopped_jobs()
}

/// Runs each element of `PROMPT_COMMAND`. They leave `$?` and `_` alone.
fn run_prompt_commands(shell: &mut Shell, process: OwnProcess) -> Flow {
    if shell.is_on(Opt::CHECKWINSIZE) {
        shell.note_window_size(process);
    }
    let (symbol, mut commands) = (shell.variables.intern(b"PROMPT_COMMAND"), Vector::new());
    shell.variables.get(symbol).for_each_pair(&mut |_, command| commands.push(Bytes::of(command)));
    let last_field = Bytes::of(shell.variables.value_of(b"_").unwrap_or_default());
    for command in &commands {
        let status = shell.context.status;
        if let Err(unwind) = shell.run_text(command.clone(), Position::Middle) {
            shell.survive(unwind)?;
        }
        shell.context.status = status;
    }
    shell.note_last_field(&[&last_field]);
    Ok(())
}
