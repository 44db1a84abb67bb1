//! Choosing the files to read, and gathering what is found in them.

use super::command_line::CommandLine;
use super::findings::{Call, Findings, Kind, Manner, Profile};
use super::interpreter::{FirstLine, Interpreter, Language, Naming, naming};
use super::programs::Programs;
use super::reading::{FIRST_LINE, WHOLE, read};
use super::root::{Node, Root, Unresolved, folder_of};
use super::script::{FIRST, examine, examine_unnamed};
use super::sources::{candidates, needs_search};
use super::{Text, is_match, last_name};
use crate::cond::{FileKind, Links};
use crate::profile::Part;
use crate::shell::tables::unfit_for_reading;
use crate::sys::OwnProcess;
use alloc::collections::{BTreeMap, BTreeSet, VecDeque};
use alloc::string::String;
use alloc::vec::Vec;

const NOT_OURS: &str = "not for sh, ash or bash";
const UNSEEN: &str = "cannot see into the file that is read here";

/// A script that has been read.
pub struct Examined {
    pub path: Text,
    pub findings: Findings,
    /// It has no `#!` line, or a script reads it with `.`.
    pub is_library: bool,
    /// Only an interactive bash reads it.
    pub is_for_prompt: bool,
}

#[derive(Default)]
pub struct Survey {
    pub scripts: Vec<Examined>,
    /// What may be shell code and was not read, and why.
    pub skipped: Vec<(Text, &'static str)>,
    /// What could not be read, so that the answer is not whole.
    pub troubles: Vec<(Text, String)>,
    pub programs: Programs,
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
            if is_excluded(command_line, &[path]) {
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
        survey
    }

    /// A file that the user names is a script unless it says otherwise.
    fn named_file(&mut self, path: &[u8], kind: FileKind, text: &[u8], command_line: &CommandLine) {
        if kind == FileKind::Fifo && text.is_empty() {
            return self.troubles.push((path.into(), "nothing writes to this FIFO".into()));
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
        self.scripts.push(Examined { path: path.into(), findings, is_library: false, is_for_prompt: false });
    }

    fn note_if_cut(&mut self, path: &[u8], text: &[u8], findings: &Findings) {
        if text.len() == WHOLE && !findings.ends_early {
            self.troubles.push((path.into(), "too large: only its first 64 MiB were read".into()));
        }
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

/// Whether a pattern of `--exclude` matches one of a file's spellings, or its last name.
fn is_excluded(command_line: &CommandLine, spellings: &[&[u8]]) -> bool {
    command_line.exclusions.iter().any(|pattern| {
        let pattern = pattern.strip_suffix(b"/").unwrap_or(pattern);
        spellings.iter().any(|path| is_match(pattern, path) || is_match(pattern, last_name(path)))
    })
}

/// A file that is to be read.
struct Task {
    path: Text,
    /// `None` if it has to be told from the text.
    language: Option<Language>,
    is_for_prompt: bool,
    /// It may be no shell code at all.
    is_guess: bool,
}

/// What a `.` does with a file that no script has claimed.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Claim {
    Takes,
    /// What is read only under another shell is left to be told by its name.
    Leaves,
}

/// The survey of one tree.
struct Tree<'a> {
    root: &'a Root<'a>,
    survey: &'a mut Survey,
    /// What `/bin/sh` is there.
    sh: Language,
    waiting: VecDeque<Task>,
    /// The text files with no `#!` line for a shell that nothing has been seen to read, and whether each is executable.
    unclaimed: BTreeMap<Text, bool>,
    /// The files that some script reads.
    sourced: BTreeSet<Text>,
    /// The searches that have been made, and whether each found a file. Making one again would change nothing.
    searches: BTreeMap<(Text, Claim), bool>,
    scripts: Vec<Examined>,
    /// The interpreters that executable files name.
    interpreters: Vec<Examined>,
}

impl<'a> Tree<'a> {
    fn survey(root: &'a Root<'a>, command_line: &CommandLine, survey: &'a mut Survey) {
        let sh = match root.resolve(b"/bin/sh").as_deref().map(last_name) {
            Ok(b"dash") => Language::DashAsSh,
            Ok(b"bash") => Language::Unknown,
            Ok(name) if name != b"brackish" => Language::AshAsSh,
            _ => Language::Ash,
        };
        let (waiting, unclaimed, sourced, searches, scripts, interpreters) = Default::default();
        let mut tree =
            Self { root, survey, sh, waiting, unclaimed, sourced, searches, scripts, interpreters };
        tree.sort_files(command_line);
        // A library is held to the strictest shell that reads it.
        tree.waiting.make_contiguous().sort_by_key(|task| task.language);
        tree.work();
        tree.take_by_name();
        tree.finish();
    }

    fn skip(&mut self, path: &[u8], why: &'static str) {
        self.survey.skipped.push((self.root.on_host(path), why));
    }

    fn read(&mut self, path: &[u8], limit: usize) -> Option<Text> {
        let path = self.root.on_host(path);
        read(&path, limit).map_err(|error| self.survey.troubles.push((path, error.desc().into()))).ok()
    }

    fn sort_files(&mut self, command_line: &CommandLine) {
        let mut excluded = BTreeSet::new();
        for (path, node) in &self.root.nodes {
            let is_inside_excluded = excluded.contains(folder_of(path));
            if is_inside_excluded || is_excluded(command_line, &[path, &path[1..], &self.root.on_host(path)])
            {
                excluded.insert(&path[..]);
                if !is_inside_excluded {
                    self.skip(path, "excluded");
                }
                continue;
            }
            match *node {
                Node::File { is_executable } => self.sort_file(path, is_executable),
                Node::Mount => self.skip(path, "another file system"),
                Node::Fifo => self.skip(path, "a FIFO"),
                Node::Link(_) if self.root.resolve(path) == Err(Unresolved::Loop) => {
                    self.skip(path, "a loop of links")
                }
                Node::Unreadable(error) => {
                    self.survey.troubles.push((self.root.on_host(path), error.desc().into()))
                }
                Node::Folder | Node::Link(_) | Node::Device => {}
            }
        }
    }

    fn sort_file(&mut self, path: &[u8], is_executable: bool) {
        let Some(start) = self.read(path, FIRST_LINE).filter(|start| !start.is_empty()) else { return };
        let line = FirstLine::of(&start);
        let language = match line.as_ref().map(FirstLine::interpreter) {
            Some(Interpreter::Sh) => Some(self.sh),
            // busybox goes on running it, so it must not decide what its libraries are held to.
            Some(Interpreter::Shell(_)) if line.as_ref().is_some_and(|line| line.starts_with(b"busybox")) => {
                Some(self.sh)
            }
            Some(Interpreter::Shell(language)) => Some(language),
            Some(Interpreter::OtherShell | Interpreter::Other) | None => None,
        };
        if path.starts_with(b"/usr/share/doc/") {
            if language.is_some() || naming(path).is_some() {
                self.skip(path, "documentation");
            }
            return;
        }
        if is_executable && let Some(line) = line.as_ref() {
            self.note_interpreter(path, line);
        }
        match line.map(|line| line.interpreter()) {
            _ if language.is_some() => {
                let is_for_prompt = naming(path) == Some(Naming::BashPrompt);
                let language = if is_for_prompt { Some(Language::Bash) } else { language };
                self.waiting.push_back(Task { path: path.into(), language, is_for_prompt, is_guess: false })
            }
            Some(Interpreter::OtherShell) => self.skip(path, NOT_OURS),
            // A library may start with `#!/bin/false`.
            Some(_) if is_executable => {}
            _ if unfit_for_reading(&start).is_none() => _ = self.unclaimed.insert(path.into(), is_executable),
            _ if naming(path).is_some() => self.skip(path, "not text that a shell reads"),
            _ => {}
        }
    }

    fn note_interpreter(&mut self, path: &[u8], line: &FirstLine) {
        let mut findings = Findings::default();
        let behind_env = if line.starts_with(b"env") { line.command().first() } else { None };
        for &name in line.words.first().into_iter().chain(behind_env) {
            findings.calls.insert(
                Call {
                    name: name.into(),
                    manner: Manner::Interpreter,
                    is_guarded: false,
                    checked: Vec::new(),
                },
                FIRST,
            );
        }
        self.interpreters.push(Examined {
            path: path.into(),
            findings,
            is_library: false,
            is_for_prompt: false,
        });
    }

    /// Reads the waiting files, and those that they turn out to read.
    fn work(&mut self) {
        while let Some(task) = self.waiting.pop_front() {
            let Some(text) = self.read(&task.path, WHOLE) else { continue };
            let mut findings = task
                .language
                .map_or_else(|| examine_unnamed(&text, self.sh), |language| examine(&text, language));
            if task.is_guess && findings.has_syntax_error && naming(&task.path).is_none() {
                self.skip(&task.path, "a . may name it, but it does not parse");
                continue;
            }
            self.survey.note_if_cut(&self.root.on_host(&task.path), &text, &findings);
            self.follow_sources(&task, &mut findings);
            findings.tidy();
            let is_library = FirstLine::of(&text).is_none() || naming(&task.path).is_some();
            self.scripts.push(Examined {
                path: task.path,
                findings,
                is_library,
                is_for_prompt: task.is_for_prompt,
            });
        }
    }

    fn follow_sources(&mut self, reader: &Task, findings: &mut Findings) {
        for source in core::mem::take(&mut findings.sources) {
            let is_read = reader.language == Some(Language::Bash) || !source.is_guarded;
            let claim = if is_read { Claim::Takes } else { Claim::Leaves };
            let mut has_file = false;
            for pattern in source.patterns.iter().cloned() {
                has_file |= self.follow_pattern(reader, pattern, claim);
            }
            if !has_file && source.line.0 > 0 {
                findings.add(source.line, Kind::Note, UNSEEN);
                findings.unseen.push(source.unseen());
            }
        }
    }

    /// Returns whether the pattern names any file.
    fn follow_pattern(&mut self, reader: &Task, pattern: Text, claim: Claim) -> bool {
        if let Some(&has_file) = self.searches.get(&(pattern.clone(), claim)) {
            return has_file;
        }
        let files = candidates(self.root, folder_of(&reader.path), &pattern);
        let has_file = !files.is_empty();
        if needs_search(&pattern) {
            self.searches.insert((pattern, claim), has_file);
        }
        for file in files {
            let is_for_prompt = reader.is_for_prompt || naming(&file.path) == Some(Naming::BashPrompt);
            self.sourced.insert(file.path.clone());
            if claim == Claim::Takes && self.unclaimed.remove(&file.path).is_some() {
                let language = if is_for_prompt { Some(Language::Bash) } else { reader.language };
                self.waiting.push_back(Task {
                    path: file.path,
                    language,
                    is_for_prompt,
                    is_guess: file.is_guess,
                });
            }
        }
        has_file
    }

    fn take_by_name(&mut self) {
        let mut named: Vec<_> =
            self.unclaimed.keys().filter_map(|path| Some((path.clone(), naming(path)?))).collect();
        named.sort_by_key(|&(_, naming)| naming != Naming::Sh);
        for (path, naming) in named {
            if self.unclaimed.remove(&path).is_some() {
                let language = (naming != Naming::Sh).then_some(Language::Bash);
                self.waiting.push_back(Task {
                    path,
                    language,
                    is_for_prompt: naming == Naming::BashPrompt,
                    is_guess: false,
                });
                self.work();
            }
        }
    }

    fn finish(mut self) {
        for (path, is_executable) in core::mem::take(&mut self.unclaimed) {
            if is_executable || self.sourced.contains(&path) {
                self.skip(
                    &path,
                    if is_executable {
                        "executable, with no #! line"
                    } else {
                        "read only under another shell"
                    },
                );
            }
        }
        if !self.scripts.iter().any(|script| !script.is_for_prompt && script.findings.needs_bash()) {
            for script in self.scripts.extract_if(.., |script| script.is_for_prompt) {
                self.survey
                    .skipped
                    .push((self.root.on_host(&script.path), "for bash's prompt, and no script needs bash"));
            }
        }
        self.scripts.sort_by(|one, other| one.path.cmp(&other.path));
        for script in &mut self.scripts {
            script.is_library |= self.sourced.contains(&script.path);
        }
        self.survey.programs.look_up(self.root, &self.scripts, &self.interpreters);
        for script in self.scripts {
            self.survey.scripts.push(Examined { path: self.root.on_host(&script.path), ..script });
        }
    }
}
