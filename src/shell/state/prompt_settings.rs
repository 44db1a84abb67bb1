//! What the prompt counts, and what `complete` and `bind` have been told.

use crate::edit::unquoted;
use crate::memory::vector::Bytes;
use crate::profile::BASH_PROMPT;
use crate::shell::state::variables::Table;

/// The names that `-o` takes, in the order of their bits.
pub const COMPLETION_OPTIONS: &str = "bashdefault default dirnames filenames noquote nosort nospace plusdirs";

/// The names under which bash keeps what `-D`, `-E` and `-I` say.
pub const DEFAULT_COMMAND: &[u8] = b"_DefaultCmD_";
pub const EMPTY_COMMAND: &[u8] = b"_EmptycmD_";
pub const INITIAL_WORD: &[u8] = b"_InitialWorD_";

/// A set of `COMPLETION_OPTIONS`.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct CompletionOptions(pub u8);

impl CompletionOptions {
    pub const NONE: Self = Self(0);
    pub const DEFAULT: Self = Self::named("default");
    pub const DIRNAMES: Self = Self::named("dirnames");
    pub const BASHDEFAULT: Self = Self::named("bashdefault");
    pub const FILENAMES: Self = Self::named("filenames");
    pub const NOQUOTE: Self = Self::named("noquote");
    pub const NOSORT: Self = Self::named("nosort");
    pub const NOSPACE: Self = Self::named("nospace");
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

/// How a command is to be completed.
pub struct Completion {
    pub options: CompletionOptions,
    /// The other arguments of `complete`, quoted. Where Tab obeys them, a NUL and their packed form follow.
    pub arguments: Bytes,
}

/// What a function or a program is told of the line.
pub struct Question<'q> {
    pub command: &'q [u8],
    pub word: &'q [u8],
    pub previous: &'q [u8],
    pub line: &'q [u8],
    /// An array literal.
    pub words: &'q [u8],
    /// `COMP_POINT`, `COMP_TYPE`, `COMP_KEY` and `COMP_CWORD`.
    pub numbers: [i64; 4],
}

/// The completion that is under way.
pub struct Tab {
    pub command: Bytes,
    /// `compopt` changes them for this once.
    pub options: CompletionOptions,
    /// As it was typed.
    pub word: Bytes,
    /// Whether the command has a quote or a backslash before the cursor.
    pub has_quotes: bool,
    /// Only folders have been asked for, so a link to one counts as one.
    pub wants_folders: bool,
}

#[derive(Default)]
pub struct PromptSettings {
    /// Takes no room in a build where Tab does not obey `complete`.
    tab: [Option<Tab>; BASH_PROMPT as usize],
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
    #[inline(always)]
    pub fn tab(&self) -> Option<&Tab> {
        self.tab.first()?.as_ref()
    }

    #[inline(always)]
    pub fn tab_mut(&mut self) -> Option<&mut Tab> {
        self.tab.first_mut()?.as_mut()
    }

    pub fn set_tab(&mut self, tab: Option<Tab>) {
        if let Some(place) = self.tab.first_mut() {
            *place = tab;
        }
    }

    pub fn has_completions(&self) -> bool {
        self.completions.count() > 0
    }

    pub fn tab_options(&self) -> CompletionOptions {
        self.tab().map_or(CompletionOptions::NONE, |tab| tab.options)
    }

    /// During a Tab, notes that the matches are paths, and returns the start of a path that `word` stands for.
    #[inline(always)]
    pub fn begin_paths(&mut self, word: &[u8], wants_folders: bool) -> Option<Bytes> {
        let tab = self.tab_mut()?;
        tab.wants_folders |= wants_folders;
        tab.options = tab.options.and(CompletionOptions::FILENAMES);
        // Functions quote the typed word once more before they pass it to `compgen`.
        let typed = if *tab.word == *word { Bytes::of(word) } else { unquoted(word) };
        Some(if tab.has_quotes { unquoted(&typed) } else { typed })
    }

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
