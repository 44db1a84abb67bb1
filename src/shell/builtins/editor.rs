//! The built-ins that come with the line editor.

use super::Builtin;

pub static BUILTINS: [Builtin; 0] = [];
