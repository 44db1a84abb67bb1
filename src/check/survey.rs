//! Gathering what is found in the paths that are named.

use super::Text;
use super::build::Origin;
use super::command_line::CommandLine;
use super::findings::{Findings, Kind, Profile, Unseen};
use super::interpreter::{FirstLine, Interpreter, Language, Naming, naming};
use super::looks::archive_kind;
use super::programs::Programs;
use super::reading::{WHOLE, read};
use super::root::Root;
use super::script::{examine, examine_unnamed};
use super::tree::Tree;
use crate::cond::{FileKind, Links};
use crate::profile::Part;
use crate::sys::OwnProcess;
use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

pub const NOT_OURS: &str = "not for sh, ash or bash";
pub const UNSEEN: &str = "cannot see into the file that is read here";

/// A script that has been read.
pub struct Examined {
    pub path: Text,
    pub findings: Findings,
    /// It has no `#!` line, or a script reads it with `.`.
    pub is_library: bool,
    /// Only an interactive bash reads it.
    pub is_for_prompt: bool,
}

impl Examined {
    /// Whether it runs in one shell with other files, and so may have their functions and variables.
    pub fn shares_its_shell(&self) -> bool {
        self.is_library || self.findings.reads_files
    }
}

#[derive(Default)]
pub struct Survey {
    pub scripts: Vec<Examined>,
    /// What may be shell code and was not read, and why.
    pub skipped: Vec<(Text, &'static str)>,
    /// What could not be read, so that the answer is not whole.
    pub troubles: Vec<(Text, String)>,
    pub programs: Programs,
    /// What may be a mistake on the command line.
    pub notes: Vec<(Text, &'static str)>,
    pub has_folder_without_script: bool,
}

pub struct Verdict {
    /// The one for all the scripts that can run, if there are any.
    pub profile: Option<Profile>,
    pub parts: BTreeSet<Part>,
    pub needs_ash_compat: bool,
    /// How many scripts cannot run.
    pub failures: usize,
}

impl Survey {
    pub fn of(process: OwnProcess, command_line: &CommandLine) -> Self {
        let mut survey = Self::default();
        for &path in &command_line.paths {
            if command_line.excludes(&[path]) {
                survey.skipped.push((path.into(), "excluded"));
                continue;
            }
            let kind = process.file_view().kind(path, Links::Follow).map_err(nix::Error::from);
            let result = kind.and_then(|kind| match kind {
                FileKind::Directory => {
                    Root::list(process, path).map(|root| Tree::survey(&root, command_line, &mut survey))
                }
                kind => read(path, WHOLE).map(|text| survey.named_file(path, kind, &text, command_line)),
            });
            if let Err(error) = result {
                survey.troubles.push((path.into(), error.desc().into()));
            }
        }
        survey.ignore_programs(command_line);
        survey
    }

    /// A file that the user names is a script unless it says otherwise.
    fn named_file(&mut self, path: &[u8], kind: FileKind, text: &[u8], command_line: &CommandLine) {
        if kind == FileKind::Fifo && text.is_empty() {
            return self.troubles.push((path.into(), "nothing writes to this FIFO".into()));
        }
        if let Some(kind) = archive_kind(text) {
            return self.troubles.push((path.into(), format!("{kind}: unpack it, and check the folder")));
        }
        if !command_line.entries.is_empty() {
            self.troubles.push((path.into(), "--entry needs a folder to look for the entry in".into()));
        }
        if command_line.lists_commands {
            self.troubles.push((path.into(), "--commands needs a folder to look for programs in".into()));
        }
        let mut findings = match FirstLine::of(text).map(|line| line.interpreter()) {
            Some(Interpreter::Sh) => examine(text, Language::Ash),
            Some(Interpreter::Shell(language)) => examine(text, language),
            Some(Interpreter::OtherShell | Interpreter::Other) => {
                return self.skipped.push((path.into(), NOT_OURS));
            }
            None if matches!(naming(path), Some(Naming::Bash | Naming::BashPrompt)) => {
                examine(text, Language::Bash)
            }
            None => examine_unnamed(text, Language::Ash),
        };
        for source in core::mem::take(&mut findings.sources).iter().filter(|source| source.line.0 > 0) {
            findings.add(source.line, Kind::Note, UNSEEN);
            findings.unseen.push(source.unseen());
        }
        self.note_if_cut(path, text, &findings);
        findings.tidy();
        if let Some(build) = command_line.build {
            build.hold(&mut findings, Origin::Stated);
        }
        self.scripts.push(Examined { path: path.into(), findings, is_library: false, is_for_prompt: false });
    }

    pub fn note_if_cut(&mut self, path: &[u8], text: &[u8], findings: &Findings) {
        if text.len() == WHOLE && !findings.ends_early {
            self.troubles.push((path.into(), "too large: only its first 64 MiB were read".into()));
        }
    }

    /// The calls and sourced files that could not be resolved, each with its script's path.
    pub fn unseen(&self) -> impl Iterator<Item = (&Text, &Unseen)> {
        self.scripts.iter().flat_map(|script| script.findings.unseen.iter().map(|each| (&script.path, each)))
    }

    pub fn exceeds_build(&self) -> bool {
        self.scripts.iter().flat_map(|script| &script.findings.all).any(|finding| finding.kind == Kind::Unmet)
    }

    pub fn fails_if_strict(&self) -> bool {
        self.has_folder_without_script || self.scripts.is_empty() || self.unseen().next().is_some()
    }

    pub fn verdict(&self) -> Verdict {
        let can_run = |script: &&Examined| script.findings.profile() != Profile::None;
        let kinds = || {
            self.scripts
                .iter()
                .filter(can_run)
                .flat_map(|script| &script.findings.all)
                .map(|finding| finding.kind)
        };
        Verdict {
            profile: self.scripts.iter().filter(can_run).map(|script| script.findings.profile()).max(),
            parts: kinds()
                .filter_map(|kind| if let Kind::Need(part) = kind { Some(part) } else { None })
                .collect(),
            needs_ash_compat: kinds().any(|kind| kind == Kind::AshCompat),
            failures: self.scripts.iter().filter(|script| !can_run(script)).count(),
        }
    }
}
