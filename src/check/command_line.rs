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
pub struct CommandLine<'a> {
    /// `None` goes by whether the output is a terminal.
    pub format: Option<Format>,
    pub lists_commands: bool,
    pub exclusions: Vec<&'a [u8]>,
    pub paths: Vec<&'a [u8]>,
}

impl<'a> CommandLine<'a> {
    pub fn parse(arguments: &[&'a [u8]]) -> Option<Self> {
        let (mut command_line, mut rest) = (Self::default(), arguments.iter().copied());
        while let Some(argument) = rest.next() {
            match split_once(argument, b'=') {
                (b"--", None) => command_line.paths.extend(rest.by_ref()),
                (b"--short", None) => command_line.format = Some(Format::Short),
                (b"--commands", None) => command_line.lists_commands = true,
                (b"--exclude", attached) => command_line.exclusions.push(attached.or_else(|| rest.next())?),
                (b"--format", attached) => {
                    command_line.format = Some(match attached.or_else(|| rest.next())? {
                        b"long" => Format::Long,
                        b"short" => Format::Short,
                        b"json" => Format::Json,
                        _ => return None,
                    })
                }
                _ => command_line.paths.push(argument),
            }
        }
        (!command_line.paths.is_empty()).then_some(command_line)
    }
}
