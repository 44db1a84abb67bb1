//! Takes the place of `regex` in a build without it.

use crate::memory::vector::Vector;
use crate::text::Encoding;

pub enum Flavour {
    Posix,
    Perl,
}

pub struct Query<'a> {
    pub pattern: &'a [u8],
    pub flavour: Flavour,
    pub encoding: Encoding,
    pub fold_case: bool,
}

pub type Groups = Vector<Option<(usize, usize)>>;

#[derive(Default)]
pub struct Cache {}

impl Cache {
    #[inline(always)]
    pub fn search(&mut self, _: &Query, _: &[u8]) -> Result<Option<Groups>, &'static str> {
        Err("=~ needs the script profile")
    }
}
