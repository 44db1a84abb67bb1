//! The built-ins that come with the line editor.

mod fc;
mod listing;

use super::{Builtin, Class, Run, builtin};

pub static BUILTINS: [Builtin; 3] = [
    builtin("fc", Run::InOwnProcess(fc::fc), Class::Regular),
    builtin("help", Run::Anywhere(listing::help), Class::Regular),
    builtin("history", Run::InOwnProcess(listing::history), Class::Regular),
];
