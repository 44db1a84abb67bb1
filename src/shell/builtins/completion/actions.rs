//! The lists of names that `compgen -A` draws on.

use crate::edit::{expand_start, unquoted};
use crate::memory::vector::{Bytes, Vector};
use crate::profile::UNSUPPORTED;
use crate::shell::builtins::enable::{builtin_names, is_disabled};
use crate::shell::builtins::help::help_topics;
use crate::shell::builtins::messages::joined;
use crate::shell::run::path::{PathSearch, SearchPath};
use crate::shell::state::options::{Home, Opt, Options};
use crate::shell::state::variables::Attributes;
use crate::shell::words::declaration::function_names;
use crate::shell::{Flow, Shell};
use crate::sys::OwnProcess;
use crate::sys::process::State;
use crate::sys::signal::Signal;
use crate::text::{join_path, nth_piece, pieces, position, split_after_last, up_to};

const KEYWORDS: &[u8] =
    b"if then else elif fi case esac for select while until do done in function time { } ! [[ ]] coproc";

const NO_LETTER: u8 = 0;

macro_rules! actions {
    ($($action:ident $name:literal $letter:tt;)*) => {
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub enum Action { $($action,)* }

        const ALL: &[Action] = &[$(Action::$action,)*];
        const NAMES: &str = concat!($($name, " ",)*);
        const LETTERS: &[u8] = &[$($letter,)*];
    };
}

// In the order in which bash lists their names.
actions! {
    Alias      "alias"      b'a';
    Array      "arrayvar"   NO_LETTER;
    Binding    "binding"    NO_LETTER;
    Builtin    "builtin"    b'b';
    Disabled   "disabled"   NO_LETTER;
    Enabled    "enabled"    NO_LETTER;
    Export     "export"     b'e';
    Function   "function"   NO_LETTER;
    HelpTopic  "helptopic"  NO_LETTER;
    Host       "hostname"   NO_LETTER;
    Job        "job"        b'j';
    Keyword    "keyword"    b'k';
    Running    "running"    NO_LETTER;
    SetOption  "setopt"     NO_LETTER;
    Shopt      "shopt"      NO_LETTER;
    Signal     "signal"     NO_LETTER;
    Stopped    "stopped"    NO_LETTER;
    Variable   "variable"   b'v';
    Command    "command"    b'c';
    File       "file"       b'f';
    User       "user"       b'u';
    Group      "group"      b'g';
    Service    "service"    b's';
    Directory  "directory"  b'd';
}

impl Action {
    pub fn all() -> impl Iterator<Item = Self> {
        ALL.iter().copied()
    }

    pub fn name(self) -> &'static [u8] {
        nth_piece(NAMES, b' ', self as u8)
    }

    /// Whether the word loses its quotes first. It does for the shell's own lists, which come before the system's.
    pub fn ignores_quotes(self) -> bool {
        (self as u8) < Self::Command as u8
    }

    pub fn letter(self) -> Option<u8> {
        Some(LETTERS[self as usize]).filter(|&letter| letter != NO_LETTER)
    }
}

#[derive(Clone, Copy, Default)]
pub struct Actions(u32);

impl Actions {
    pub fn add(&mut self, action: Action) {
        self.0 |= 1 << action as u32;
    }

    pub fn has(self, action: Action) -> bool {
        self.0 & 1 << action as u32 != 0
    }
}

/// The completions of one word.
pub struct Matches<'w> {
    pub word: &'w [u8],
    pub found: Vector<Bytes>,
    /// A function has loaded another specification, which Tab is to try.
    pub wants_retry: bool,
}

impl<'w> Matches<'w> {
    pub fn new(word: &'w [u8]) -> Self {
        Self { word, found: Vector::new(), wants_retry: false }
    }

    pub fn add(&mut self, name: &[u8]) {
        self.found.push(Bytes::of(name));
    }

    pub fn add_all(&mut self, names: &[Bytes]) {
        names.iter().for_each(|name| self.add(name));
    }

    fn offer(&mut self, name: &[u8]) {
        if name.starts_with(self.word) {
            self.add(name);
        }
    }

    fn offer_all(&mut self, names: &[Bytes]) {
        names.iter().for_each(|name| self.offer(name));
    }

    fn offer_words(&mut self, list: &[u8]) {
        pieces(list, b' ').for_each(|name| self.offer(name));
    }

    /// Offers the name that starts each line of one of the system's tables.
    fn offer_entries(&mut self, process: OwnProcess, path: &[u8]) {
        process.for_each_line(path, &mut |words| {
            if let Some(name @ [_, ..]) = words.first().map(|word| up_to(word, b':')) {
                self.offer(name);
            }
        });
    }

    /// A host's names follow its address.
    fn offer_hosts(&mut self, process: OwnProcess, path: &[u8]) {
        process.for_each_line(path, &mut |words| {
            let ([[b'0'..=b'9', ..], names @ ..] | names) = words;
            names.iter().for_each(|name| self.offer(name));
        });
    }
}

pub(super) fn add_completions(shell: &mut Shell, action: Action, matches: &mut Matches) -> Flow {
    match action {
        Action::Alias => matches
            .offer_all(&shell.variables.sorted_names(&|symbol, _| shell.commands.alias(symbol).is_some())),
        Action::Array | Action::Export | Action::Variable => {
            for name in &shell.names_starting_with(matches.word) {
                let symbol = shell.variables.intern(name);
                let variable = shell.variables.get(symbol);
                let is_wanted = match action {
                    Action::Array => variable.shape().is_some(),
                    Action::Export => variable.is(Attributes::EXPORTED),
                    _ => true,
                };
                if is_wanted {
                    matches.offer(name);
                }
            }
        }
        Action::Binding => return Err(shell.fail_usage(action.name(), UNSUPPORTED)),
        Action::Builtin | Action::Disabled | Action::Enabled => {
            for name in &builtin_names(shell) {
                if action == Action::Builtin || is_disabled(shell, name) == (action == Action::Disabled) {
                    matches.offer(name);
                }
            }
        }
        Action::Function => matches.offer_all(&function_names(shell, matches.word)),
        Action::HelpTopic => matches.offer_all(&help_topics(shell)),
        Action::Keyword => matches.offer_words(KEYWORDS),
        Action::Job | Action::Running | Action::Stopped => {
            let process = shell.process()?;
            shell.jobs.change(process).reap(process);
            for job in shell.jobs.all().iter().rev().filter(|job| job.number() > 0) {
                let is_wanted = match job.state() {
                    State::Running => action != Action::Stopped,
                    State::Stopped(_) => action != Action::Running,
                    _ => action == Action::Job,
                };
                if is_wanted {
                    matches.offer(up_to(job.text(), b' '));
                }
            }
        }
        Action::SetOption | Action::Shopt => {
            for option in &Options::sorted(if action == Action::Shopt { Home::Shopt } else { Home::Set }) {
                matches.offer(option.name());
            }
        }
        Action::Signal => {
            matches.offer(b"EXIT");
            for signal in (1..Signal::LAST.0 + 1).map(Signal) {
                let mut name = Bytes::of(if signal.is_named() { b"SIG" } else { b"SIGJUNK(" });
                signal.push_name(&mut name);
                name.append(if signal.is_named() { b"" } else { b")" });
                matches.offer(&name);
            }
            matches.offer_words(b"DEBUG ERR RETURN");
        }
        Action::Command if position(matches.word, b'/').is_none() => add_commands(shell, matches)?,
        Action::Command | Action::File | Action::Directory => add_paths(shell, action, matches)?,
        Action::Host => {
            let path = shell.variables.value_of(b"HOSTFILE").filter(|path| !path.is_empty());
            let path = Bytes::of(path.unwrap_or(b"/etc/hosts"));
            matches.offer_hosts(shell.process()?, &path)
        }
        Action::User => matches.offer_entries(shell.process()?, b"/etc/passwd"),
        Action::Group => matches.offer_entries(shell.process()?, b"/etc/group"),
        Action::Service => matches.offer_entries(shell.process()?, b"/etc/services"),
    }
    Ok(())
}

fn add_commands(shell: &mut Shell, matches: &mut Matches) -> Flow {
    for action in [Action::Alias, Action::Keyword, Action::Function, Action::Enabled] {
        add_completions(shell, action, matches)?;
    }
    let process = shell.process()?;
    for folder in pieces(PathSearch::of(shell).folders(SearchPath::Variable), b':') {
        let folder = PathSearch::of(shell).with_home(folder);
        let mut listing = process.list(&folder);
        while let Some(name) = listing.next_name() {
            if name.starts_with(matches.word)
                && PathSearch::of(shell).is_program(process.file_view(), &join_path(&folder, name))
            {
                matches.offer(name);
            }
        }
    }
    Ok(())
}

/// In the directory's own order, as bash has them.
fn add_paths(shell: &mut Shell, action: Action, matches: &mut Matches) -> Flow {
    let process = shell.process()?;
    let meant = shell.prompting.change(process).begin_paths(matches.word, action == Action::Directory);
    // Where there is a line editor, the word is taken as typed even outside a Tab.
    let meant = meant.or_else(|| shell.is_on(Opt::INTERACTIVE).then(|| unquoted(matches.word)));
    let (written, start) = split_after_last(meant.as_deref().unwrap_or(matches.word), b'/');
    let folder = match meant {
        Some(_) => expand_start(process, shell, written),
        None => PathSearch::of(shell).with_home(written),
    };
    let mut listing = process.list(&folder);
    while let Some(name) = listing.next_name() {
        if !name.starts_with(start) || start.is_empty() && matches!(name, b"." | b"..") {
            continue;
        }
        let path = join_path(&folder, name);
        if action == Action::File
            || process.file_view().is_directory(&path)
            || action == Action::Command && PathSearch::of(shell).is_program(process.file_view(), &path)
        {
            matches.found.push(joined(&[written, name]));
        }
    }
    Ok(())
}
