//! What a root's own shells are, told from their files.

use super::build::{Build, Origin};
use super::command_line::CommandLine;
use super::findings::Findings;
use super::interpreter::Language;
use super::reading::{WHOLE, read};
use super::root::Root;
use super::{Text, last_name};
use alloc::collections::{BTreeMap, BTreeSet};

const SH: &[u8] = b"/bin/sh";
/// Where a shell is looked for by its name, after the image's `PATH`.
const FOLDERS: [&[u8]; 3] = [b"/bin", b"/usr/bin", b"/usr/local/bin"];

#[derive(Clone, Copy)]
enum Shell {
    /// An early release does not say which build it is.
    Brackish(Option<Build>),
    Bash,
    Dash,
    Other,
}

impl Shell {
    fn of(name: &[u8], program: &[u8]) -> Self {
        let holds =
            |text: &[u8]| program.starts_with(b"\x7fELF") && memchr::memmem::find(program, text).is_some();
        match name {
            _ if name == b"brackish" || holds(b"Usage: brackish APPLET") => {
                Self::Brackish(Build::in_file(program))
            }
            b"bash" | [b'b', b'a', b's', b'h', b'.' | b'-', ..] => Self::Bash,
            _ if holds(b"GNU bash, version %s") => Self::Bash,
            b"dash" => Self::Dash,
            _ => Self::Other,
        }
    }
}

pub struct Shells<'a> {
    root: &'a Root<'a>,
    /// By the path of the file itself, which is read once.
    known: BTreeMap<Text, Shell>,
    /// Those of unknown build that run a script.
    unmarked: BTreeSet<Text>,
}

impl<'a> Shells<'a> {
    pub fn of(root: &'a Root<'a>) -> Self {
        Self { root, known: BTreeMap::new(), unmarked: BTreeSet::new() }
    }

    fn at(&mut self, path: &[u8]) -> Option<Shell> {
        let file = self.root.file(path)?;
        // The survey says so if a file cannot be read.
        let program = || read(&self.root.on_host(&file), WHOLE).unwrap_or_default();
        Some(*self.known.entry(file.clone()).or_insert_with(|| Shell::of(last_name(&file), &program())))
    }

    /// That of the scripts for `sh`.
    pub fn language(&mut self) -> Language {
        match self.at(SH) {
            Some(Shell::Dash) => Language::DashAsSh,
            Some(Shell::Bash) => Language::BashAsSh,
            Some(Shell::Other) => Language::AshAsSh,
            Some(Shell::Brackish(_)) | None => Language::Ash,
        }
    }

    /// The shell that a path or a name leads to. Where the root lacks it, the one that is `sh` would have to be it.
    fn for_program(&mut self, program: &[u8], command_line: &CommandLine) -> Option<(Text, Shell)> {
        let folders = command_line.search_folders().chain(FOLDERS);
        let by_name = folders.map(|folder| [folder, b"/", last_name(program)].concat());
        let own = program.starts_with(b"/").then(|| program.into());
        own.into_iter()
            .chain(by_name)
            .chain([SH.into()])
            .find_map(|path| Some((path.clone(), self.at(&path)?)))
    }

    /// Holds a script to the stated build, or else to that of the brackish that runs it in this root.
    pub fn hold(&mut self, findings: &mut Findings, command_line: &CommandLine) {
        if let Some(build) = command_line.build {
            return build.hold(findings, Origin::Stated);
        }
        match self.for_program(&findings.shell, command_line) {
            Some((_, Shell::Brackish(Some(build)))) => build.hold(findings, Origin::Installed),
            Some((path, Shell::Brackish(None))) => _ = self.unmarked.insert(path),
            _ => {}
        }
    }

    pub fn notes(&self) -> impl Iterator<Item = (Text, &'static str)> {
        const NOTE: &str = "the build of this brackish is unknown; state it with --profile";
        self.unmarked.iter().map(|path| (self.root.on_host(path), NOTE))
    }
}
