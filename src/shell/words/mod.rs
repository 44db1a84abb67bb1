//! Words to fields, and values to variables and back to text.

pub mod assign;
pub mod date;
pub mod declaration;
pub mod expand;
pub mod quote;
mod special;
