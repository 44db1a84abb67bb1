//! Reading commands and running them.

pub mod condition;
pub mod execute;
pub mod history;
mod history_expansion;
pub mod last_resort;
pub mod line;
pub mod path;
pub mod redirect;
pub mod script_text;
pub mod source;
pub mod start_up_files;
