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

use crate::shell::state::builtin::{Builtin, Class, Rank, Run};
pub use cd::find_directory;
pub use option_words::{OptionWord, OptionWords};
pub use set::{change_option, list_options, restrict};
pub use test::double_bracket;

pub static TABLE: &[Builtin] = {
    use Class::{Command, Exec, Local, Regular, RegularDeclaration, Special, SpecialDeclaration};
    use Run::*;
    &[
        Builtin::new(".", InOwnProcess(control::dot), Special),
        Builtin::new(":", Anywhere(control::succeed), Special),
        Builtin::new("[", Anywhere(test::bracket), Regular),
        Builtin::new("[[", Anywhere(test::double_bracket), Regular).ranked(Rank::ForAshCompat),
        Builtin::new("alias", InOwnProcess(alias::alias), RegularDeclaration),
        Builtin::new("bg", InOwnProcess(jobs::bg), Regular),
        Builtin::new("break", Anywhere(control::break_), Special),
        Builtin::new("cd", InOwnProcess(cd::cd), Regular),
        Builtin::new("chdir", InOwnProcess(cd::cd), Regular).ranked(Rank::NotForBash),
        Builtin::new("command", Anywhere(command::command), Command),
        Builtin::new("continue", Anywhere(control::continue_), Special),
        Builtin::new("echo", Anywhere(echo::echo), Regular),
        Builtin::new("eval", Anywhere(control::eval), Special),
        Builtin::new("exec", InOwnProcess(control::exec), Exec),
        Builtin::new("exit", Anywhere(control::exit), Special),
        Builtin::new("export", Anywhere(declare::export), SpecialDeclaration),
        Builtin::new("false", Anywhere(control::fail), Regular),
        Builtin::new("fg", InOwnProcess(jobs::fg), Regular),
        Builtin::new("getopts", Anywhere(getopts::getopts), Regular),
        Builtin::new("hash", InOwnProcess(hash::hash), Regular),
        Builtin::new("jobs", InOwnProcess(jobs::jobs), Regular),
        Builtin::new("kill", InOwnProcess(kill::kill), Regular),
        Builtin::new("let", Anywhere(let_::let_), Regular),
        Builtin::new("local", Anywhere(declare::local), Local),
        Builtin::new("printf", Anywhere(printf::printf), Regular),
        Builtin::new("pwd", Anywhere(cd::pwd), Regular),
        Builtin::new("read", InOwnProcess(read::read), Regular),
        Builtin::new("readonly", Anywhere(declare::readonly), SpecialDeclaration),
        Builtin::new("return", Anywhere(control::return_), Special),
        Builtin::new("set", Anywhere(set::set), Special),
        Builtin::new("shift", Anywhere(set::shift), Special),
        Builtin::new("shopt", Anywhere(set::shopt), Regular),
        Builtin::new("source", InOwnProcess(control::source), Special),
        Builtin::new("test", Anywhere(test::test), Regular),
        Builtin::new("times", InOwnProcess(times::times), Special),
        Builtin::new("trap", InOwnProcess(trap::trap), Special),
        Builtin::new("true", Anywhere(control::succeed), Regular),
        Builtin::new("type", Anywhere(type_::type_), Regular),
        Builtin::new("ulimit", InOwnProcess(ulimit::ulimit), Regular),
        Builtin::new("umask", InOwnProcess(umask::umask), Regular),
        Builtin::new("unalias", InOwnProcess(alias::unalias), Regular),
        Builtin::new("unset", Anywhere(unset::unset), Special),
        Builtin::new("wait", InOwnProcess(wait::wait), Regular),
        #[cfg(any(feature = "editor", feature = "bash-script"))]
        Builtin::new("fc", InOwnProcess(fc::fc), Regular),
        #[cfg(any(feature = "editor", feature = "bash-script"))]
        Builtin::new("help", Anywhere(help::help), Regular),
        #[cfg(any(feature = "editor", feature = "bash-script"))]
        Builtin::new("history", InOwnProcess(history::history), Regular),
        #[cfg(feature = "bash-script")]
        Builtin::new("builtin", Anywhere(command::builtin), Class::Builtin).ranked(Rank::Added),
        #[cfg(feature = "bash-script")]
        Builtin::new("caller", Anywhere(caller::caller), Regular).ranked(Rank::Added),
        #[cfg(feature = "bash-script")]
        Builtin::new("compgen", Anywhere(completion::compgen), Regular).ranked(Rank::Added),
        #[cfg(feature = "bash-script")]
        Builtin::new("declare", Anywhere(declare::declare), RegularDeclaration).ranked(Rank::Added),
        #[cfg(feature = "bash-script")]
        Builtin::new("dirs", Anywhere(directories::dirs), Regular).ranked(Rank::Added),
        #[cfg(feature = "bash-script")]
        Builtin::new("disown", InOwnProcess(jobs::disown), Regular).ranked(Rank::Added),
        #[cfg(feature = "bash-script")]
        Builtin::new("mapfile", InOwnProcess(mapfile::mapfile), Regular).ranked(Rank::Added),
        #[cfg(feature = "bash-script")]
        Builtin::new("popd", InOwnProcess(directories::popd), Regular).ranked(Rank::Added),
        #[cfg(feature = "bash-script")]
        Builtin::new("pushd", InOwnProcess(directories::pushd), Regular).ranked(Rank::Added),
        #[cfg(feature = "bash-script")]
        Builtin::new("typeset", Anywhere(declare::declare), RegularDeclaration).ranked(Rank::Added),
        #[cfg(feature = "bash-script")]
        Builtin::new("bind", InOwnProcess(bind::bind), Regular).ranked(Rank::OnlyForBash),
        #[cfg(feature = "bash-script")]
        Builtin::new("complete", InOwnProcess(completion::complete), Regular).ranked(Rank::OnlyForBash),
        #[cfg(feature = "bash-script")]
        Builtin::new("compopt", InOwnProcess(completion::compopt), Regular).ranked(Rank::OnlyForBash),
        #[cfg(feature = "bash-script")]
        Builtin::new("enable", InOwnProcess(enable::enable), Regular).ranked(Rank::OnlyForBash),
        #[cfg(feature = "bash-script")]
        Builtin::new("logout", Anywhere(session::logout), Regular).ranked(Rank::OnlyForBash),
        #[cfg(feature = "bash-script")]
        Builtin::new("suspend", InOwnProcess(session::suspend), Regular).ranked(Rank::OnlyForBash),
    ]
};
