//! The built-in utilities and their table.

mod alias;
mod cd;
mod command;
mod control;
mod declare;
mod echo;
mod flags;
mod getopts;
mod jobs;
mod kill;
mod option_words;
mod printf;
mod read;
mod set;
mod test;
mod trap;
mod ulimit;
mod umask;

pub use option_words::{OptionWords, Request};

use super::{Flow, Shell, Status};
use crate::text::ShortWord;
use flags::Flags;

/// A built-in's arguments, without its name.
type Operands<'a> = &'a [&'a [u8]];

#[repr(C, packed(2))]
pub struct Builtin {
    pub name: ShortWord,
    pub run: fn(&mut Shell, Operands) -> Flow<Status>,
    pub class: Class,
    pub reach: Reach,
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

/// The most that a built-in does before it calls `need_process` itself.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    /// It only prints, and does not wait.
    Output,
    Variables,
    Process,
}

impl Builtin {
    pub fn is_special(&self) -> bool {
        self.class >= Class::Declaration
    }
}

const fn builtin(
    name: &str,
    run: fn(&mut Shell, Operands) -> Flow<Status>,
    class: Class,
    reach: Reach,
) -> Builtin {
    Builtin { name: ShortWord::new(name.as_bytes()), run, class, reach }
}

static BUILTINS: [Builtin; 41] = {
    use Class::*;
    use Reach::*;
    [
        builtin(".", control::dot, Special, Process),
        builtin(":", control::succeed, Special, Output),
        builtin("[", test::bracket, Regular, Output),
        builtin("alias", alias::alias, RegularDeclaration, Process),
        builtin("bg", jobs::bg, Regular, Process),
        builtin("break", control::break_, Special, Variables),
        builtin("cd", cd::cd, Regular, Process),
        builtin("command", command::command, Command, Variables),
        builtin("continue", control::continue_, Special, Variables),
        builtin("echo", echo::echo, Regular, Output),
        builtin("eval", control::eval, Special, Variables),
        builtin("exec", control::exec, Exec, Process),
        builtin("exit", control::exit, Special, Variables),
        builtin("export", declare::export, Declaration, Variables),
        builtin("false", control::fail, Regular, Output),
        builtin("fg", jobs::fg, Regular, Process),
        builtin("getopts", getopts::getopts, Regular, Variables),
        builtin("hash", command::hash, Regular, Process),
        builtin("jobs", jobs::jobs, Regular, Process),
        builtin("kill", kill::kill, Regular, Process),
        builtin("let", test::let_, Regular, Variables),
        builtin("local", declare::local, Declaration, Variables),
        builtin("printf", printf::printf, Regular, Output),
        builtin("pwd", cd::pwd, Regular, Output),
        builtin("read", read::read, Regular, Variables),
        builtin("readonly", declare::readonly, Declaration, Variables),
        builtin("return", control::return_, Special, Variables),
        builtin("set", set::set, Special, Variables),
        builtin("shift", set::shift, Special, Variables),
        builtin("shopt", set::shopt, Regular, Variables),
        builtin("source", control::source, Special, Process),
        builtin("test", test::test, Regular, Output),
        builtin("times", ulimit::times, Special, Process),
        builtin("trap", trap::trap, Special, Process),
        builtin("true", control::succeed, Regular, Output),
        builtin("type", command::type_, Regular, Variables),
        builtin("ulimit", ulimit::ulimit, Regular, Process),
        builtin("umask", umask::umask, Regular, Process),
        builtin("unalias", alias::unalias, Regular, Process),
        builtin("unset", declare::unset, Special, Variables),
        builtin("wait", jobs::wait, Regular, Process),
    ]
};

pub fn find(name: &[u8]) -> Option<&'static Builtin> {
    let name = ShortWord::new(name);
    BUILTINS.iter().find(|builtin| { builtin.name } == name)
}

#[cfg(feature = "editor")]
pub fn for_each_name(visit: &mut dyn FnMut(&[u8])) {
    for builtin in &BUILTINS {
        let mut name = crate::memory::vector::Bytes::new();
        builtin.name.append_to(&mut name);
        visit(&name);
    }
}
