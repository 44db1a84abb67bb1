//! What a built-in utility is, and looking one up. The utilities themselves are in `builtins/`.

use super::Environment;
use crate::memory::vector::{Bytes, Vector};
use crate::profile::BASH;
use crate::rules::Rule;
use crate::shell::{Flow, Shell, Status};
use crate::sys::OwnProcess;
use crate::text::ShortWord;
use crate::text::names::Symbol;

/// A built-in's arguments, without its name.
pub type Operands<'a> = &'a [&'a [u8]];

type RunAnywhere = fn(&mut Shell, Operands) -> Flow<Status>;
type RunInOwnProcess = fn(&mut Shell, Operands, OwnProcess) -> Flow<Status>;

/// Class and rank stand here, where they share a word with the tag.
#[derive(Clone, Copy)]
pub enum Run {
    /// It may run in a deferred subshell, and ask for a process itself.
    Anywhere(RunAnywhere, Class, Rank),
    InOwnProcess(RunInOwnProcess, Class, Rank),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Class {
    Regular,
    /// `command`, which the search for a command looks through.
    Command,
    /// `builtin`, likewise.
    Builtin,
    /// Its operands are expanded as assignments.
    RegularDeclaration,
    /// `local`, which is one or the other kind of declaration.
    Local,
    SpecialDeclaration,
    /// Its errors end a script, and assignments before it last.
    Special,
    /// `exec`, a special built-in whose redirections last.
    Exec,
}

impl Class {
    pub fn declares(self) -> bool {
        matches!(self, Self::RegularDeclaration | Self::Local | Self::SpecialDeclaration)
    }
}

/// Where a built-in stands in the search for a command.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rank {
    BeforePrograms,
    /// A script for ash may mean a program by this name, so one on `PATH` wins.
    Added,
    /// It exists only where added built-ins come first.
    OnlyForBash,
    /// It exists only where they do not.
    NotForBash,
    /// It is used only where `[[` is no grammar, and is never listed.
    ForAshCompat,
}

pub struct Builtin {
    pub name: ShortWord,
    pub run: Run,
}

impl Builtin {
    pub const fn anywhere(name: &str, run: RunAnywhere, class: Class) -> Self {
        Self { name: ShortWord::new(name.as_bytes()), run: Run::Anywhere(run, class, Rank::BeforePrograms) }
    }

    pub const fn in_own_process(name: &str, run: RunInOwnProcess, class: Class) -> Self {
        Self {
            name: ShortWord::new(name.as_bytes()),
            run: Run::InOwnProcess(run, class, Rank::BeforePrograms),
        }
    }

    pub const fn ranked(mut self, wanted: Rank) -> Self {
        let (Run::Anywhere(.., rank) | Run::InOwnProcess(.., rank)) = &mut self.run;
        *rank = wanted;
        self
    }

    #[inline(always)]
    pub fn class(&self) -> Class {
        let (Run::Anywhere(_, class, _) | Run::InOwnProcess(_, class, _)) = self.run;
        class
    }

    #[inline(always)]
    pub fn rank(&self) -> Rank {
        let (Run::Anywhere(.., rank) | Run::InOwnProcess(.., rank)) = self.run;
        rank
    }

    /// Whether listings and `type` show it. A hidden one runs only where `[[` is no grammar.
    #[inline(always)]
    pub fn is_listed(&self) -> bool {
        self.rank() != Rank::ForAshCompat
    }
}

/// The built-ins that exist for one shell.
#[derive(Clone, Copy)]
pub struct Builtins {
    table: &'static [Builtin],
    has_those_for_bash: bool,
}

impl Builtins {
    pub fn new(table: &'static [Builtin], has_those_for_bash: bool) -> Self {
        Self { table, has_those_for_bash }
    }

    fn offers(self, builtin: &Builtin) -> bool {
        !BASH || builtin.rank() != if self.has_those_for_bash { Rank::NotForBash } else { Rank::OnlyForBash }
    }

    pub fn find(self, name: &[u8]) -> Option<&'static Builtin> {
        // That name is too long for the table.
        let name = ShortWord::new(if BASH && name == b"readarray" { b"mapfile" } else { name });
        self.table.iter().find(|builtin| builtin.name == name && self.offers(builtin))
    }

    pub fn push_names(self, names: &mut Vector<Bytes>) {
        for builtin in self.table.iter().filter(|builtin| self.offers(builtin) && builtin.is_listed()) {
            let mut name = Bytes::new();
            builtin.name.append_to(&mut name);
            names.push(name);
        }
        if BASH && self.has_those_for_bash {
            names.push(Bytes::of(b"readarray"));
        }
    }
}

/// Which built-in each name stands for, once the table has been searched for it.
pub struct KnownBuiltins {
    table: &'static [Builtin],
    /// By symbol.
    found: Vector<Option<Option<&'static Builtin>>>,
}

impl KnownBuiltins {
    #[inline(always)]
    pub fn new(table: &'static [Builtin]) -> Self {
        Self { table, found: Vector::new() }
    }

    /// For when a symbol may have come to mean something else.
    #[inline(always)]
    pub fn forget(&mut self) {
        self.found.clear();
    }
}

impl Environment {
    /// The built-in of that name, unless `enable -n` has hidden it.
    #[inline(always)]
    pub fn builtin_named(&mut self, symbol: Symbol) -> Option<&'static Builtin> {
        match self.known_builtins.found.get(symbol.index()) {
            Some(&Some(known)) => known,
            _ => self.learn_builtin(symbol),
        }
    }

    fn learn_builtin(&mut self, symbol: Symbol) -> Option<&'static Builtin> {
        let builtin = self.find_builtin(self.variables.names().text(symbol));
        let (is_disabled, found) =
            (BASH && self.commands.is_disabled(symbol), &mut self.known_builtins.found);
        while found.len() <= symbol.index() {
            found.push(None);
        }
        *found[symbol.index()].insert(builtin.filter(|_| !is_disabled))
    }

    #[inline(always)]
    pub fn builtins(&self) -> Builtins {
        Builtins::new(self.known_builtins.table, self.follows(Rule::AddedBuiltinsComeFirst))
    }

    /// The built-in of that name, hidden by `enable -n` or not.
    pub fn find_builtin(&self, name: &[u8]) -> Option<&'static Builtin> {
        self.builtins().find(name)
    }

    /// Whether POSIX, or else ash, counts it among the special built-ins.
    pub fn is_special(&self, builtin: &Builtin) -> bool {
        match builtin.class() {
            Class::Regular | Class::Command | Class::Builtin | Class::RegularDeclaration => false,
            Class::Local => !self.follows(Rule::LocalIsRegular),
            Class::SpecialDeclaration | Class::Special | Class::Exec => true,
        }
    }
}
