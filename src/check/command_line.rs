//! The command line of `--check`.

use super::build::Build;
use super::{is_match, last_name, shown};
use crate::text::{pieces, split_once};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

const USUAL_PATH: &[u8] = b"/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin";

pub const HELP: &str = "\
Usage: brackish --check [OPTION]... PATH...

Says which build runs the scripts, and runs nothing. A PATH is a script, or a folder that holds an image's root.

  --commands          Also list the programs that the scripts call and the root lacks
  --strict            List what could not be resolved, and fail if there is any
  --profile BUILD     Fail if a script needs more than this build, such as tiny+arrays
  --entry PATH        Only the scripts that this one, inside the root, reaches
  --exclude GLOB      Do not read these files or folders
  --path LIST         The image's PATH, in which --commands looks
  --ignore GLOB       Programs that are known to be absent
  --ignore-from FILE  The same, one to a line
  --format FORMAT     short (the default on a terminal), long or json
  --short             The same as --format short
  --help              Print this

--entry, --exclude, --ignore and --ignore-from may be repeated.
The status is 0 if the check passes, 1 if it fails, and 2 if it could not be made.
";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Long,
    Short,
    Json,
}

/// Why there is no check to make.
pub enum NoCheck {
    AsksForHelp,
    NoPath,
    Mistake(String),
}

#[derive(Default)]
pub struct CommandLine<'a> {
    /// `None` goes by whether the output is a terminal.
    pub format: Option<Format>,
    pub lists_commands: bool,
    pub is_strict: bool,
    /// The operand of `--profile`.
    pub build: Option<Build>,
    pub entries: Vec<&'a [u8]>,
    /// The image's `PATH`.
    pub search_path: Option<&'a [u8]>,
    pub ignored: Vec<&'a [u8]>,
    pub ignore_files: Vec<&'a [u8]>,
    pub exclusions: Vec<&'a [u8]>,
    pub paths: Vec<&'a [u8]>,
}

impl<'a> CommandLine<'a> {
    /// What looks like an unknown option is a path if it `exists`.
    pub fn parse(arguments: &[&'a [u8]], exists: impl Fn(&[u8]) -> bool) -> Result<Self, NoCheck> {
        let (mut command_line, mut rest) = (Self::default(), arguments.iter().copied());
        while let Some(argument) = rest.next() {
            let (name, attached) = split_once(argument, b'=');
            let mistake = |cause: &str| NoCheck::Mistake(format!("{}: {cause}", shown(name)));
            let mut value = || attached.or_else(|| rest.next()).ok_or_else(|| mistake("needs a value"));
            match name {
                b"--help" | b"--short" | b"--commands" | b"--strict" if attached.is_some() => {
                    return Err(mistake("takes no value"));
                }
                b"--" if attached.is_none() => command_line.paths.extend(rest.by_ref()),
                b"--help" => return Err(NoCheck::AsksForHelp),
                b"--short" => command_line.format = Some(Format::Short),
                b"--commands" => command_line.lists_commands = true,
                b"--strict" => command_line.is_strict = true,
                b"--profile" => {
                    command_line.build = Some(Build::named(value()?).map_err(|cause| mistake(&cause))?)
                }
                b"--entry" => command_line.entries.push(value()?),
                b"--path" => command_line.search_path = Some(value()?),
                b"--ignore" => command_line.ignored.push(value()?),
                b"--ignore-from" => command_line.ignore_files.push(value()?),
                b"--exclude" => command_line.exclusions.push(value()?),
                b"--format" => {
                    command_line.format = Some(match value()? {
                        b"long" => Format::Long,
                        b"short" => Format::Short,
                        b"json" => Format::Json,
                        _ => return Err(mistake("takes short, long or json")),
                    })
                }
                [b'-', b'-', ..] if !exists(argument) => {
                    return Err(mistake("unknown option; see brackish --check --help"));
                }
                _ => command_line.paths.push(argument),
            }
        }
        if command_line.paths.is_empty() { Err(NoCheck::NoPath) } else { Ok(command_line) }
    }

    /// The absolute folders of the image's `PATH`.
    pub fn search_folders(&self) -> impl Iterator<Item = &'a [u8]> + use<'a> {
        pieces(self.search_path.unwrap_or(USUAL_PATH), b':').filter(|folder| folder.starts_with(b"/"))
    }

    /// Whether a pattern of `--exclude` matches one of a file's spellings, or its last name.
    pub fn excludes(&self, spellings: &[&[u8]]) -> bool {
        self.exclusions.iter().any(|pattern| {
            let pattern = pattern.strip_suffix(b"/").unwrap_or(pattern);
            spellings.iter().any(|path| is_match(pattern, path) || is_match(pattern, last_name(path)))
        })
    }
}
