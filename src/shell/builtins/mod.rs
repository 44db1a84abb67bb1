//! The built-in utilities and their table.

mod alias;
pub mod cd;
mod command;
mod control;
pub mod declare;
mod echo;
#[cfg(feature = "editor")]
mod editor;
mod flags;
pub mod getopts;
pub mod jobs;
mod kill;
mod option_words;
pub mod printf;
mod read;
mod set;
mod test;
mod trap;
mod ulimit;
mod umask;
mod wait;

pub use option_words::{OptionWords, Request};

use super::bash;
use super::{Flow, Shell, Status};
use crate::memory::vector::{Bytes, Vector};
use crate::profile::BASH;
use crate::sys::Plain;
use crate::text::ShortWord;
pub use flags::Flags;

/// A built-in's arguments, without its name.
pub type Operands<'a> = &'a [&'a [u8]];

#[repr(C, packed(2))]
pub struct Builtin {
    pub name: ShortWord,
    code: Code,
    needs_process: bool,
    pub class: Class,
}

/// `Run` without its tag, which would be padded to a word.
#[derive(Clone, Copy)]
union Code {
    anywhere: fn(&mut Shell, Operands) -> Flow<Status>,
    in_own_process: fn(&mut Shell, Operands, Plain) -> Flow<Status>,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Class {
    Regular,
    /// `command`, which the search for a command looks through.
    Command,
    /// `alias`, whose operands are expanded as assignments.
    RegularDeclaration,
    /// From here on, special: its errors end a script, and assignments before it last.
    Declaration,
    Special,
    /// `exec`, whose redirections last.
    Exec,
}

impl Class {
    pub fn declares(self) -> bool {
        matches!(self, Self::Declaration | Self::RegularDeclaration)
    }
}

#[derive(Clone, Copy)]

pub enum Run {
    /// It may run in a deferred subshell, and ask for a process itself.
    Anywhere(fn(&mut Shell, Operands) -> Flow<Status>),
    InOwnProcess(fn(&mut Shell, Operands, Plain) -> Flow<Status>),
}

impl Builtin {
    #[inline(always)]
    pub fn run(&self, shell: &mut Shell, operands: Operands) -> Flow<Status> {
        let plain = if self.needs_process { Some(shell.process()?) } else { None };
        // SAFETY: `builtin` sets the flag to match the field.
        unsafe {
            match plain {
                Some(plain) => (self.code.in_own_process)(shell, operands, plain),
                None => (self.code.anywhere)(shell, operands),
            }
        }
    }

    pub fn is_special(&self) -> bool {
        self.class >= Class::Declaration
    }
}

pub const fn builtin(name: &str, run: Run, class: Class) -> Builtin {
    let (code, needs_process) = match run {
        Run::Anywhere(anywhere) => (Code { anywhere }, false),
        Run::InOwnProcess(in_own_process) => (Code { in_own_process }, true),
    };
    Builtin { name: ShortWord::new(name.as_bytes()), code, needs_process, class }
}

static BUILTINS: [Builtin; 42] = {
    use Class::*;
    use Run::*;
    [
        builtin(".", InOwnProcess(control::dot), Special),
        builtin(":", Anywhere(control::succeed), Special),
        builtin("[", Anywhere(test::bracket), Regular),
        builtin("alias", InOwnProcess(alias::alias), RegularDeclaration),
        builtin("bg", InOwnProcess(jobs::bg), Regular),
        builtin("break", Anywhere(control::break_), Special),
        builtin("cd", InOwnProcess(cd::cd), Regular),
        builtin("chdir", InOwnProcess(cd::cd), Regular),
        builtin("command", Anywhere(command::command), Command),
        builtin("continue", Anywhere(control::continue_), Special),
        builtin("echo", Anywhere(echo::echo), Regular),
        builtin("eval", Anywhere(control::eval), Special),
        builtin("exec", InOwnProcess(control::exec), Exec),
        builtin("exit", Anywhere(control::exit), Special),
        builtin("export", Anywhere(declare::export), Declaration),
        builtin("false", Anywhere(control::fail), Regular),
        builtin("fg", InOwnProcess(jobs::fg), Regular),
        builtin("getopts", Anywhere(getopts::getopts), Regular),
        builtin("hash", InOwnProcess(command::hash), Regular),
        builtin("jobs", InOwnProcess(jobs::jobs), Regular),
        builtin("kill", InOwnProcess(kill::kill), Regular),
        builtin("let", Anywhere(test::let_), Regular),
        builtin("local", Anywhere(declare::local), Declaration),
        builtin("printf", Anywhere(printf::printf), Regular),
        builtin("pwd", Anywhere(cd::pwd), Regular),
        builtin("read", InOwnProcess(read::read), Regular),
        builtin("readonly", Anywhere(declare::readonly), Declaration),
        builtin("return", Anywhere(control::return_), Special),
        builtin("set", Anywhere(set::set), Special),
        builtin("shift", Anywhere(set::shift), Special),
        builtin("shopt", Anywhere(set::shopt), Regular),
        builtin("source", InOwnProcess(control::source), Special),
        builtin("test", Anywhere(test::test), Regular),
        builtin("times", InOwnProcess(ulimit::times), Special),
        builtin("trap", InOwnProcess(trap::trap), Special),
        builtin("true", Anywhere(control::succeed), Regular),
        builtin("type", Anywhere(command::type_), Regular),
        builtin("ulimit", InOwnProcess(ulimit::ulimit), Regular),
        builtin("umask", InOwnProcess(umask::umask), Regular),
        builtin("unalias", InOwnProcess(alias::unalias), Regular),
        builtin("unset", Anywhere(declare::unset), Special),
        builtin("wait", InOwnProcess(wait::wait), Regular),
    ]
};

/// The first is searched only under the name `bash`.
const TABLES: &[&[Builtin]] = &[
    #[cfg(feature = "bash")]
    &bash::REPLACED,
    &BUILTINS,
    #[cfg(feature = "bash")]
    &bash::ADDED,
    #[cfg(feature = "editor")]
    &editor::BUILTINS,
];

pub fn find(name: &[u8], is_bash: bool) -> Option<&'static Builtin> {
    let name = ShortWord::new(if BASH && name == b"readarray" { b"mapfile" } else { name });
    TABLES[usize::from(BASH && !is_bash)..]
        .iter()
        .find_map(|table| table.iter().find(|builtin| { builtin.name } == name))
}

#[inline(never)]
pub fn push_names(names: &mut Vector<Bytes>, is_bash: bool) {
    for &table in TABLES {
        for builtin in table {
            let mut name = Bytes::new();
            builtin.name.append_to(&mut name);
            // Some are only bash's, and some of those take another's place.
            if !BASH || find(&name, is_bash).is_some_and(|found| core::ptr::eq(found, builtin)) {
                names.push(name);
            }
        }
    }
}
