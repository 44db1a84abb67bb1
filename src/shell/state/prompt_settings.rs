//! What the prompt counts, and what `complete` and `bind` have been told.

use crate::memory::vector::Bytes;
use crate::shell::state::variables::Table;

/// The names that `-o` takes, in the order of their bits.
pub const COMPLETION_OPTIONS: &str = "bashdefault default dirnames filenames noquote nosort nospace plusdirs";

/// A set of `COMPLETION_OPTIONS`.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct CompletionOptions(pub u8);

impl CompletionOptions {
    pub const NONE: Self = Self(0);
    pub const DEFAULT: Self = Self::named("default");
    pub const DIRNAMES: Self = Self::named("dirnames");
    pub const PLUSDIRS: Self = Self::named("plusdirs");

    const fn named(name: &str) -> Self {
        Self::at(crate::text::const_index_in(COMPLETION_OPTIONS, name) as usize)
    }

    pub const fn at(index: usize) -> Self {
        Self(1 << index)
    }

    pub fn has(self, option: Self) -> bool {
        self.0 & option.0 != 0
    }

    pub fn and(self, others: Self) -> Self {
        Self(self.0 | others.0)
    }

    pub fn except(self, others: Self) -> Self {
        Self(self.0 & !others.0)
    }
}

/// How a command is to be completed. It is only ever read back.
pub struct Completion {
    pub options: CompletionOptions,
    /// The other arguments of `complete`, quoted.
    pub arguments: Bytes,
}

#[derive(Default)]
pub struct PromptSettings {
    /// By command: a byte for the options, then the arguments.
    completions: Table,
    /// What `bind 'set name value'` has set.
    pub editor_variables: Table,
    /// What `!` stands for in `PS1`.
    pub command_number: u32,
    /// The complete commands that have been read from the main input, for `\#`.
    pub commands_read: u32,
}

impl PromptSettings {
    pub fn completion(&self, command: &[u8]) -> Option<Completion> {
        let (&options, arguments) = self.completions.get(command)?.split_first()?;
        Some(Completion { options: CompletionOptions(options), arguments: Bytes::of(arguments) })
    }

    pub fn set_completion(&mut self, command: &[u8], completion: &Completion) {
        let entry = self.completions.entry(command);
        *entry = Bytes::of(&[completion.options.0]);
        entry.append(&completion.arguments);
    }

    pub fn remove_completion(&mut self, command: &[u8]) {
        self.completions.remove(command);
    }

    pub fn for_each_completed(&self, visit: &mut dyn FnMut(&[u8])) {
        self.completions.for_each(&mut |command, _| visit(command));
    }
}
