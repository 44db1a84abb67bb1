//! The built-in utilities and their table. Each lives whole in the file of its name, or of its family.

mod alias;
mod bind;
mod callback;
mod caller;
mod cd;
mod command;
mod completion;
mod control;
mod declare;
mod directories;
mod echo;
mod enable;
mod fc;
mod flags;
mod getopts;
mod hash;
mod help;
mod history;
mod jobs;
mod kill;
mod let_;
pub mod letters;
mod mapfile;
mod messages;
mod option_words;
mod printf;
mod read;
mod session;
mod set;
mod test;
mod times;
mod trap;
mod type_;
mod ulimit;
mod umask;
mod unset;
mod wait;

use crate::shell::state::builtin::{Builtin, Class, Rank};
pub use cd::find_directory;
pub use option_words::{OptionWord, OptionWords};
pub use set::{change_option, list_options, restrict};
pub use test::double_bracket;

pub static TABLE: &[Builtin] = {
    use Class::{Command, Exec, Local, Regular, RegularDeclaration, Special, SpecialDeclaration};
    &[
        Builtin::in_own_process(".", control::dot, Special),
        Builtin::anywhere(":", control::succeed, Special),
        Builtin::anywhere("[", test::bracket, Regular),
        Builtin::anywhere("[[", test::double_bracket, Regular).ranked(Rank::ForAshCompat),
        Builtin::in_own_process("alias", alias::alias, RegularDeclaration),
        Builtin::in_own_process("bg", jobs::bg, Regular),
        Builtin::anywhere("break", control::break_, Special),
        Builtin::in_own_process("cd", cd::cd, Regular),
        Builtin::in_own_process("chdir", cd::cd, Regular).ranked(Rank::NotForBash),
        Builtin::anywhere("command", command::command, Command),
        Builtin::anywhere("continue", control::continue_, Special),
        Builtin::anywhere("echo", echo::echo, Regular),
        Builtin::anywhere("eval", control::eval, Special),
        Builtin::in_own_process("exec", control::exec, Exec),
        Builtin::anywhere("exit", control::exit, Special),
        Builtin::anywhere("export", declare::export, SpecialDeclaration),
        Builtin::anywhere("false", control::fail, Regular),
        Builtin::in_own_process("fg", jobs::fg, Regular),
        Builtin::anywhere("getopts", getopts::getopts, Regular),
        Builtin::in_own_process("hash", hash::hash, Regular),
        Builtin::in_own_process("jobs", jobs::jobs, Regular),
        Builtin::in_own_process("kill", kill::kill, Regular),
        Builtin::anywhere("let", let_::let_, Regular),
        Builtin::anywhere("local", declare::local, Local),
        Builtin::anywhere("printf", printf::printf, Regular),
        Builtin::anywhere("pwd", cd::pwd, Regular),
        Builtin::in_own_process("read", read::read, Regular),
        Builtin::anywhere("readonly", declare::readonly, SpecialDeclaration),
        Builtin::anywhere("return", control::return_, Special),
        Builtin::anywhere("set", set::set, Special),
        Builtin::anywhere("shift", set::shift, Special),
        Builtin::anywhere("shopt", set::shopt, Regular),
        Builtin::in_own_process("source", control::source, Special),
        Builtin::anywhere("test", test::test, Regular),
        Builtin::in_own_process("times", times::times, Special),
        Builtin::in_own_process("trap", trap::trap, Special),
        Builtin::anywhere("true", control::succeed, Regular),
        Builtin::anywhere("type", type_::type_, Regular),
        Builtin::in_own_process("ulimit", ulimit::ulimit, Regular),
        Builtin::in_own_process("umask", umask::umask, Regular),
        Builtin::in_own_process("unalias", alias::unalias, Regular),
        Builtin::anywhere("unset", unset::unset, Special),
        Builtin::in_own_process("wait", wait::wait, Regular),
        #[cfg(any(feature = "editor", feature = "bash-script"))]
        Builtin::in_own_process("fc", fc::fc, Regular),
        #[cfg(any(feature = "editor", feature = "bash-script"))]
        Builtin::anywhere("help", help::help, Regular),
        #[cfg(any(feature = "editor", feature = "bash-script"))]
        Builtin::in_own_process("history", history::history, Regular),
        #[cfg(feature = "bash-script")]
        Builtin::anywhere("builtin", command::builtin, Class::Builtin).ranked(Rank::Added),
        #[cfg(feature = "bash-script")]
        Builtin::anywhere("caller", caller::caller, Regular).ranked(Rank::Added),
        #[cfg(feature = "bash-script")]
        Builtin::anywhere("compgen", completion::compgen, Regular).ranked(Rank::Added),
        #[cfg(feature = "bash-script")]
        Builtin::anywhere("declare", declare::declare, RegularDeclaration).ranked(Rank::Added),
        #[cfg(feature = "bash-script")]
        Builtin::anywhere("dirs", directories::dirs, Regular).ranked(Rank::Added),
        #[cfg(feature = "bash-script")]
        Builtin::in_own_process("disown", jobs::disown, Regular).ranked(Rank::Added),
        #[cfg(feature = "bash-script")]
        Builtin::in_own_process("mapfile", mapfile::mapfile, Regular).ranked(Rank::Added),
        #[cfg(feature = "bash-script")]
        Builtin::in_own_process("popd", directories::popd, Regular).ranked(Rank::Added),
        #[cfg(feature = "bash-script")]
        Builtin::in_own_process("pushd", directories::pushd, Regular).ranked(Rank::Added),
        #[cfg(feature = "bash-script")]
        Builtin::anywhere("typeset", declare::declare, RegularDeclaration).ranked(Rank::Added),
        #[cfg(feature = "bash-script")]
        Builtin::in_own_process("bind", bind::bind, Regular).ranked(Rank::OnlyForBash),
        #[cfg(feature = "bash-script")]
        Builtin::in_own_process("complete", completion::complete, Regular).ranked(Rank::OnlyForBash),
        #[cfg(feature = "bash-script")]
        Builtin::in_own_process("compopt", completion::compopt, Regular).ranked(Rank::OnlyForBash),
        #[cfg(feature = "bash-script")]
        Builtin::in_own_process("enable", enable::enable, Regular).ranked(Rank::OnlyForBash),
        #[cfg(feature = "bash-script")]
        Builtin::anywhere("logout", session::logout, Regular).ranked(Rank::OnlyForBash),
        #[cfg(feature = "bash-script")]
        Builtin::in_own_process("suspend", session::suspend, Regular).ranked(Rank::OnlyForBash),
    ]
};
