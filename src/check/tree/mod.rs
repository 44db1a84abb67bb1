//! Choosing the files of a tree that are read: all its scripts, or those that `--entry` reaches.

mod entries;
mod overrides;
mod reach;

use super::Text;
use super::command_line::CommandLine;
use super::findings::{Call, Findings, Kind, Manner, Unseen};
use super::interpreter::{FirstLine, Interpreter, Language, Naming, naming};
use super::looks::{looks_like_shell_code, names_other_language};
use super::reading::{FIRST_LINE, OPENING, WHOLE, read};
use super::root::{Node, Root, Unresolved, folder_of};
use super::script::{FIRST, examine, examine_unnamed};
use super::shells::Shells;
use super::sources::{candidates, needs_search};
use super::survey::{Examined, NOT_OURS, Survey, UNSEEN};
use crate::shell::tables::unfit_for_reading;
use alloc::collections::{BTreeMap, BTreeSet, VecDeque};
use alloc::vec::Vec;

/// A file that is to be read.
struct Task {
    path: Text,
    /// `None` if it has to be told from the text.
    language: Option<Language>,
    is_for_prompt: bool,
    /// If it may be no shell code at all, the `.` that may name it.
    guessed_by: Option<Dot>,
}

/// The place of a `.`.
#[derive(Clone)]
struct Dot {
    /// Its script's index among those that have been read.
    script: usize,
    place: Unseen,
}

/// What a `.` does with a file that no script has claimed.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Claim {
    Takes,
    /// What is read only under another shell is left to be told by its name.
    Leaves,
}

/// What a pattern of `.` leads to, from the worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Target {
    NoFile,
    /// A file that is not read as shell code.
    Foreign,
    ShellCode,
}

/// The survey of one tree.
pub struct Tree<'a> {
    root: &'a Root<'a>,
    command_line: &'a CommandLine<'a>,
    survey: &'a mut Survey,
    /// What `/bin/sh` is there.
    sh: Language,
    /// Under `--entry`, the files that have been reached. No other is opened.
    reached: BTreeSet<Text>,
    waiting: VecDeque<Task>,
    /// The text files with no `#!` line for a shell that nothing has been seen to read, and whether each is executable.
    unclaimed: BTreeMap<Text, bool>,
    /// The files that some script reads.
    sourced: BTreeSet<Text>,
    /// The files that are not read even if a `.` names them.
    foreign: BTreeSet<Text>,
    /// The searches that have been made, and what each found. Making one again would change nothing.
    searches: BTreeMap<(Text, Claim), Target>,
    scripts: Vec<Examined>,
    /// The interpreters that executable files name.
    interpreters: Vec<Examined>,
}

impl<'a> Tree<'a> {
    pub fn survey(root: &'a Root<'a>, command_line: &'a CommandLine<'a>, survey: &'a mut Survey) {
        let mut shells = Shells::of(root);
        let sh = shells.language();
        let (reached, waiting, unclaimed, sourced, foreign, searches, scripts, interpreters) =
            Default::default();
        let mut tree = Self {
            root,
            command_line,
            survey,
            sh,
            reached,
            waiting,
            unclaimed,
            sourced,
            foreign,
            searches,
            scripts,
            interpreters,
        };
        if tree.has_entries() {
            tree.follow_entries();
        } else {
            tree.sort_files();
            tree.work_strictest_first();
            tree.take_by_name();
        }
        tree.finish(shells);
    }

    fn has_entries(&self) -> bool {
        !self.command_line.entries.is_empty()
    }

    fn is_excluded(&self, path: &[u8]) -> bool {
        self.command_line.excludes(&[path, &path[1..], &self.root.on_host(path)])
    }

    fn skip(&mut self, path: &[u8], why: &'static str) {
        self.survey.skipped.push((self.root.on_host(path), why));
    }

    fn read(&mut self, path: &[u8], limit: usize) -> Option<Text> {
        let path = self.root.on_host(path);
        read(&path, limit).map_err(|error| self.survey.troubles.push((path, error.desc().into()))).ok()
    }

    fn sort_files(&mut self) {
        let mut excluded = BTreeSet::new();
        for (path, node) in &self.root.nodes {
            let is_inside_excluded = excluded.contains(folder_of(path));
            if is_inside_excluded || self.is_excluded(path) {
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
        if path.starts_with(b"/usr/share/doc/") && !self.has_entries() {
            if language.is_some() || naming(path).is_some() {
                self.skip(path, "documentation");
            }
            self.foreign.insert(path.into());
            return;
        }
        if is_executable && let Some(line) = line.as_ref() {
            self.note_interpreter(path, line);
        }
        match line.as_ref().map(FirstLine::interpreter) {
            _ if language.is_some() => {
                let is_for_prompt = naming(path) == Some(Naming::BashPrompt);
                let language = if is_for_prompt { Some(Language::Bash) } else { language };
                let task = Task { path: path.into(), language, is_for_prompt, guessed_by: None };
                return self.waiting.push_back(task);
            }
            Some(Interpreter::OtherShell) => self.skip(path, NOT_OURS),
            // A library may start with `#!/bin/false`.
            Some(_) if is_executable && line.as_ref().is_some_and(names_other_language) => {}
            Some(_) if is_executable => self.skip(path, "its #! line names an unknown program"),
            _ if unfit_for_reading(&start).is_none() => {
                self.unclaimed.insert(path.into(), is_executable);
                return;
            }
            _ if naming(path).is_some() => self.skip(path, "not text that a shell reads"),
            _ => {}
        }
        self.foreign.insert(path.into());
    }

    fn note_interpreter(&mut self, path: &[u8], line: &FirstLine) {
        let mut findings = Findings::default();
        let searches = line.starts_with(b"env") || line.starts_with(b"with-contenv");
        let behind_env = if searches { line.command().first() } else { None };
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

    /// A library is held to the strictest shell that reads it.
    fn work_strictest_first(&mut self) {
        self.waiting.make_contiguous().sort_by_key(|task| task.language);
        self.work();
    }

    /// Reads the waiting files, and those that they turn out to read.
    fn work(&mut self) {
        while let Some(task) = self.waiting.pop_front() {
            let Some(text) = self.read(&task.path, WHOLE) else { continue };
            let mut findings = task
                .language
                .map_or_else(|| examine_unnamed(&text, self.sh), |language| examine(&text, language));
            if let Some(dot) = &task.guessed_by
                && findings.has_syntax_error
                && naming(&task.path).is_none()
            {
                self.skip(&task.path, "a . may name it, but it does not parse");
                self.scripts[dot.script].findings.unseen.push(dot.place.clone());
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
            let dot = Dot { script: self.scripts.len(), place: source.unseen() };
            let follow = |pattern: &Text| self.follow_pattern(reader, &dot, pattern.clone(), claim);
            let targets = BTreeSet::from_iter(source.patterns.iter().map(follow));
            if targets.iter().all(|&target| target == Target::NoFile) && source.line.0 > 0 {
                findings.add(source.line, Kind::Note, UNSEEN);
            }
            if targets.first() != Some(&Target::ShellCode) {
                findings.unseen.push(dot.place);
            }
        }
    }

    fn follow_pattern(&mut self, reader: &Task, dot: &Dot, pattern: Text, claim: Claim) -> Target {
        if let Some(&target) = self.searches.get(&(pattern.clone(), claim)) {
            return target;
        }
        let files = candidates(self.root, folder_of(&reader.path), &pattern);
        let mut target = if files.is_empty() { Target::NoFile } else { Target::ShellCode };
        for file in files {
            let is_for_prompt = reader.is_for_prompt || naming(&file.path) == Some(Naming::BashPrompt);
            self.sourced.insert(file.path.clone());
            if self.has_entries() {
                self.reach(&file.path);
            }
            if self.foreign.contains(&file.path) {
                target = Target::Foreign;
            }
            if claim == Claim::Takes && self.unclaimed.remove(&file.path).is_some() {
                let language = if is_for_prompt { Some(Language::Bash) } else { reader.language };
                self.waiting.push_back(Task {
                    path: file.path,
                    language,
                    is_for_prompt,
                    guessed_by: file.is_guess.then(|| dot.clone()),
                });
            }
        }
        if needs_search(&pattern) {
            self.searches.insert((pattern, claim), target);
        }
        target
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
                    guessed_by: None,
                });
                self.work();
            }
        }
    }

    fn finish(mut self, mut shells: Shells) {
        for (path, is_executable) in core::mem::take(&mut self.unclaimed) {
            if is_executable {
                self.skip(&path, "executable, with no #! line");
            } else if self.sourced.contains(&path) {
                self.skip(&path, "read only under another shell");
            } else if self.read(&path, OPENING).is_some_and(|text| looks_like_shell_code(&text)) {
                self.skip(&path, "like shell code, but no script is seen to read it");
            }
        }
        if !self.scripts.iter().any(|script| !script.is_for_prompt && script.findings.needs_bash()) {
            for script in self.scripts.extract_if(.., |script| script.is_for_prompt) {
                self.survey
                    .skipped
                    .push((self.root.on_host(&script.path), "for bash's prompt, and no script needs bash"));
            }
        }
        if self.scripts.is_empty() {
            self.survey.has_folder_without_script = true;
            self.survey.notes.push((self.root.name().into(), "no script was read in this folder"));
        }
        self.scripts.sort_by(|one, other| one.path.cmp(&other.path));
        for script in &mut self.scripts {
            script.is_library |= self.sourced.contains(&script.path);
            if !script.is_for_prompt {
                shells.hold(&mut script.findings, self.command_line);
            }
        }
        overrides::count_as_unseen(&mut self.scripts, &self.sourced);
        self.survey.notes.extend(shells.notes());
        self.survey.programs.look_up(self.root, self.command_line, &mut self.scripts, &self.interpreters);
        for script in self.scripts {
            self.survey.scripts.push(Examined { path: self.root.on_host(&script.path), ..script });
        }
    }
}
