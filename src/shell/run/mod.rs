//! Reading commands and running them.

pub mod condition;
pub mod execute;
pub mod line;
pub mod redirect;
pub mod script_text;
pub mod source;
