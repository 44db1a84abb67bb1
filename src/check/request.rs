//! The command line of `--check`.

use crate::text::split_once;
use alloc::vec::Vec;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Long,
    Short,
    Json,
}

#[derive(Default)]
pub struct Request<'a> {
    /// `None` goes by whether the output is a terminal.
    pub format: Option<Format>,
    pub lists_commands: bool,
    pub exclusions: Vec<&'a [u8]>,
    pub paths: Vec<&'a [u8]>,
}

impl<'a> Request<'a> {
    pub fn parse(arguments: &[&'a [u8]]) -> Option<Self> {
        let (mut request, mut rest) = (Self::default(), arguments.iter().copied());
        while let Some(argument) = rest.next() {
            match split_once(argument, b'=') {
                (b"--", None) => request.paths.extend(rest.by_ref()),
                (b"--short", None) => request.format = Some(Format::Short),
                (b"--commands", None) => request.lists_commands = true,
                (b"--exclude", attached) => request.exclusions.push(attached.or_else(|| rest.next())?),
                (b"--format", attached) => {
                    request.format = Some(match attached.or_else(|| rest.next())? {
                        b"long" => Format::Long,
                        b"short" => Format::Short,
                        b"json" => Format::Json,
                        _ => return None,
                    })
                }
                _ => request.paths.push(argument),
            }
        }
        (!request.paths.is_empty()).then_some(request)
    }
}
