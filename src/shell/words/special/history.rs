//! What `HISTSIZE`, `HISTFILESIZE` and `HISTCMD` mean under the name `bash`.

use crate::cond::Links;
use crate::history::file::{self, Change, Tail};
use crate::memory::vector::Bytes;
use crate::profile::Bash;
use crate::rules::Rule;
use crate::shell::Shell;
use crate::shell::state::options::Opt;
use crate::shell::state::variables::known::ForBash;
use crate::sys::OwnProcess;
use crate::text::names::Symbol;
use crate::text::number::parse_decimal;
use crate::text::trim;

impl Shell {
    /// Follows an assignment to `HISTSIZE` or `HISTFILESIZE`.
    #[cold]
    pub fn apply_history_limit(&mut self, symbol: Symbol) {
        // In front of a command, it is meant for that command's history.
        if !self.follows(Rule::BashHistory) || self.variables.is_temporary(symbol) {
            return;
        }
        let Ok(process) = self.process() else { return };
        if symbol == ForBash::HistorySize.symbol() {
            self.apply_history_size(process);
        } else {
            self.trim_history_file(process, b"");
        }
    }

    /// A value that is no number leaves the limit as it was.
    pub fn apply_history_size(&mut self, process: OwnProcess) {
        let size = match self.variables.value(ForBash::HistorySize.symbol()).unwrap_or_default() {
            [] => Some(-1),
            text => parse_decimal(trim(text)),
        };
        if let Some(size) = size {
            self.change_history(process).set_limit(usize::try_from(size).ok());
        }
    }

    /// Empty if there is to be none.
    pub fn history_path(&self, process: OwnProcess) -> Bytes {
        file::own_name(process, Bytes::of(self.variables.value_of(b"HISTFILE").unwrap_or_default()))
    }

    /// How much the history file may hold.
    pub fn history_file_size(&self) -> Tail {
        let size = self.variables.value(ForBash::HistoryFileSize.symbol()).map(trim).and_then(parse_decimal);
        let lines = size.and_then(|size| usize::try_from(size).ok()).unwrap_or(usize::MAX);
        Tail { lines, has_stamps: Bash::BUILT }
    }

    /// Adds `end` to the file first. No file is made.
    pub fn trim_history_file(&mut self, process: OwnProcess, end: &[u8]) {
        let (path, kept) = (self.history_path(process), self.history_file_size());
        if process.file_view().kind(&path, Links::Follow).is_ok() {
            _ = file::write(process, &path, Change::Append, end, kept);
            let ledger = self.change_history(process).ledger();
            ledger.lines_in_file = ledger.lines_in_file.min(kept.lines);
        }
    }

    /// `HISTCMD`, and `\!` in a prompt.
    pub fn present_history_number(&self) -> usize {
        if self.is_on(Opt::HISTORY) { self.history().present_number() } else { 0 }
    }
}
