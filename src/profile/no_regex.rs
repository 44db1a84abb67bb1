//! Takes the place of `regex` in a build without it.

#[path = "../regex/query.rs"]
mod query;

pub use query::{Flavour, Groups, Query};

#[derive(Default)]
pub struct Cache {}

impl Cache {
    #[inline(always)]
    pub fn search(&mut self, _: &Query, _: &[u8]) -> Result<Option<Groups>, &'static str> {
        Err("=~ needs the script profile")
    }
}
