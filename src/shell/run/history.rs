//! The history under the name `bash`: which lines are recorded, and when the file is read and written.

use super::history_expansion::Fate;
use super::start_up_files::in_home;
use crate::cond::Links;
use crate::history::CommandLine;
use crate::history::bash::{Echo, Layout, Origin};
use crate::history::file::{self, Change, Tail};
use crate::memory::vector::Bytes;
use crate::profile::Bash;
use crate::rules::Rule;
use crate::shell::state::options::Opt;
use crate::shell::words::date::now;
use crate::shell::words::expand::ignore::take_pattern;
use crate::shell::{Flow, Shell};
use crate::sys::{self, OwnProcess};
use crate::text::{pieces, remove_nul};

const DEFAULT_FILE: &[u8] = b".bash_history";
/// What `sh` writes, and earlier releases wrote under either name.
const FILE_OF_SH: &[u8] = b".ash_history";

impl Shell {
    /// For an interactive shell, before its start-up files.
    pub fn prepare_history(&mut self, process: OwnProcess) {
        if self.variables.value_of(b"HISTFILE").is_none() {
            _ = self.set_named(b"HISTFILE", &in_home(&self.variables, process, DEFAULT_FILE));
        }
        self.traps.change(process).catch_hangup();
        self.update_own_signals(process);
    }

    /// Takes the line of input that `text` has from `start` on, before the parser sees it. Each line comes by here
    /// singly: from the editor, from a prompt without it, and from a script that keeps a history.
    pub fn accept_line(
        &mut self,
        process: OwnProcess,
        text: &mut Bytes,
        start: usize,
        is_first: bool,
        echo: Echo,
        is_typed: bool,
    ) -> Flow {
        let place = if is_first { CommandLine::First } else { CommandLine::Further };
        let mut line = Bytes::of(&text[start..]);
        // An interactive shell has both options on of itself, and must not change a script that it is given.
        let is_meant = is_typed || !self.is_on(Opt::INTERACTIVE);
        let expands = is_meant && self.is_on(Opt::HISTORY) && self.is_on(Opt::HISTEXPAND);
        let fate = if expands { self.expand_line(process, &mut line, place)? } else { Fate::Run };
        if fate != Fate::Dropped {
            self.record_line(process, &line, place, echo);
        }
        text.truncate(start);
        text.append(if fate == Fate::Run { &line } else { b"\n" });
        Ok(())
    }

    fn record_line(&mut self, process: OwnProcess, line: &[u8], place: CommandLine, echo: Echo) {
        if !self.is_on(Opt::HISTORY) {
            return self.change_history(process).end_command();
        }
        let mut line = Bytes::of(line);
        remove_nul(&mut line, 0);
        line.strip(b'\n');
        if place == CommandLine::First {
            let is_kept = !line.is_empty() && self.record_command(process, &line, echo);
            return self.change_history(process).start_command(&line, is_kept);
        }
        let layout = match (self.is_on(Opt::CMDHIST), self.is_on(Opt::LITHIST)) {
            (false, _) => Layout::EntryForEachLine,
            (true, false) => Layout::Joined,
            (true, true) => Layout::Lines,
        };
        self.change_history(process).continue_command(&line, Origin { time: now(), echo }, layout);
    }

    /// Makes an entry unless `HISTCONTROL` or `HISTIGNORE` forbids it, and returns whether it did.
    pub fn record_command(&mut self, process: OwnProcess, text: &[u8], echo: Echo) -> bool {
        let control = self.variables.value_of(b"HISTCONTROL").unwrap_or_default();
        let has = |wanted: &[u8]| pieces(control, b':').any(|word| word == wanted);
        let ignores = |wanted| has(wanted) || has(b"ignoreboth");
        if text.starts_with(b" ") && ignores(b"ignorespace")
            || text == self.history().entry(1) && ignores(b"ignoredups")
            || matches_ignored(self, text)
        {
            return false;
        }
        if has(b"erasedups") {
            self.change_history(process).erase(text);
        }
        self.apply_history_size(process);
        self.change_history(process).add_entry(text, Origin { time: now(), echo });
        true
    }

    /// Gives the limits their defaults and reads the file, the first time that there is a history to keep.
    pub fn load_history(&mut self, process: OwnProcess) {
        let ledger = self.change_history(process).ledger();
        if core::mem::replace(&mut ledger.has_loaded, true) || ledger.unsaved > 0 {
            return;
        }
        let size = Bytes::of(self.variables.value_of(b"HISTSIZE").unwrap_or(b"500"));
        for name in [&b"HISTSIZE"[..], b"HISTFILESIZE"] {
            if self.variables.value_of(name).is_none() {
                _ = self.set_named(name, &size);
            }
        }
        self.trim_history_file(process, b"");
        let path = self.history_path(process);
        if let Some(text) = read_whole(process, &path) {
            if let end @ [_, ..] = file::missing_end(&text) {
                self.trim_history_file(process, end);
            }
            add_text(self, process, text, 0);
        } else if *path == *in_home(&self.variables, process, DEFAULT_FILE)
            && process.file_view().kind(&path, Links::Follow).is_err()
        {
            self.read_history(process, &in_home(&self.variables, process, FILE_OF_SH), 0);
            // They go to the new file, which is the only one that the next shell reads.
            let history = self.change_history(process);
            history.ledger().unsaved = history.oldest();
            history.ledger().lines_in_file = 0;
        }
    }

    /// Adds the commands of a file, less its first `known` lines. Returns how many, if it could be read.
    pub fn read_history(&mut self, process: OwnProcess, path: &[u8], known: usize) -> Option<usize> {
        let text = read_whole(process, &file::own_name(process, Bytes::of(path)))?;
        Some(add_text(self, process, text, known))
    }

    /// Appends the entries that are not saved yet, or replaces the file with all.
    pub fn write_history(
        &mut self,
        process: OwnProcess,
        path: &[u8],
        change: Change,
        kept: Tail,
    ) -> sys::Result<()> {
        let has_stamps = has_stamps(self);
        let history = self.change_history(process);
        if change != Change::Append {
            return file::write_to_any(
                process,
                path,
                change,
                &history.as_file(usize::MAX, has_stamps).0,
                kept,
            );
        }
        let unsaved = history.ledger().unsaved;
        let (text, lines) = history.as_file(unsaved, has_stamps);
        if unsaved > 0 {
            file::write_to_any(process, path, change, &text, kept)?;
        }
        history.ledger().lines_in_file += lines;
        history.ledger().unsaved = 0;
        Ok(())
    }

    /// For when the shell ends, or gives way to a program. A failure is passed over.
    pub fn save_history(&mut self, process: OwnProcess, bash: Bash) {
        if !self.follows(Rule::BashHistory) || !self.is_on(Opt::HISTORY) || self.identity.is_subshell {
            return;
        }
        let (path, unsaved) = (self.history_path(process), self.change_history(process).ledger().unsaved);
        if unsaved > 0 && !path.is_empty() {
            let appends = unsaved <= self.history().oldest() || self.is_on(Opt::HISTAPPEND);
            let change = if appends { Change::Append } else { Change::Replace(bash) };
            _ = self.write_history(process, &path, change, self.history_file_size());
            self.change_history(process).ledger().unsaved = 0;
        }
    }
}

fn has_stamps(shell: &Shell) -> bool {
    shell.variables.value_of(b"HISTTIMEFORMAT").is_some()
}

fn read_whole(process: OwnProcess, path: &[u8]) -> Option<Bytes> {
    /// Bounds the memory, whatever the file holds.
    const MOST_BYTES: usize = 1 << 26;
    file::read(process, path, Tail::ALL, MOST_BYTES)
}

fn add_text(shell: &mut Shell, process: OwnProcess, text: Bytes, known: usize) -> usize {
    shell.apply_history_size(process);
    let spans_lines = has_stamps(shell);
    shell.change_history(process).add_file(text, known, now(), spans_lines)
}

/// Whether a pattern of `HISTIGNORE` matches. In it, `&` stands for the last entry.
fn matches_ignored(shell: &Shell, text: &[u8]) -> bool {
    let mut patterns = shell.variables.value_of(b"HISTIGNORE").unwrap_or_default();
    while !patterns.is_empty() {
        let (mut pattern, mut is_escaped) = (Bytes::new(), false);
        for &byte in take_pattern(&mut patterns) {
            if byte == b'&' && !is_escaped {
                for &byte in shell.history().entry(1) {
                    if byte.is_ascii() {
                        pattern.push(b'\\');
                    }
                    pattern.push(byte);
                }
            } else {
                pattern.push(byte);
            }
            is_escaped = byte == b'\\' && !is_escaped;
        }
        if shell.pattern_rules().matches(&pattern, text) == Ok(true) {
            return true;
        }
    }
    false
}
