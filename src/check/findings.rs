//! What has been found out about one script.

use super::Text;
use crate::profile::Part;
use crate::syntax::tree::Line;
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

/// From the smallest. Each has all of those before it, as far as a script can tell.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Profile {
    Tiny,
    Script,
    Full,
    BashScript,
    None,
}

impl Profile {
    pub fn with(part: Part) -> Self {
        match part {
            Part::EDITOR => Self::Full,
            Part::BASH => Self::BashScript,
            _ => Self::Script,
        }
    }

    pub fn has_bash(self) -> bool {
        self == Self::BashScript
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Tiny => "tiny",
            Self::Script => "script",
            Self::Full => "full",
            Self::BashScript => "bash-script",
            Self::None => "none",
        }
    }
}

/// The most pressing first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// No profile runs it.
    Failure,
    /// The build that is to run it, or that does, lacks something.
    Unmet,
    Need(Part),
    /// It works in ash, and here only under `ash_compat`.
    AshCompat,
    /// It starts busybox's own shell, which must then stay.
    Busybox,
    Warning,
    /// It would be a need or a failure, but the script looks before it leaps, or fails there in its own shell too.
    Harmless,
    /// The checker cannot see something.
    Note,
}

impl Kind {
    fn profile(self) -> Option<Profile> {
        match self {
            Self::Failure => Some(Profile::None),
            Self::Need(part) => Some(Profile::with(part)),
            _ => None,
        }
    }
}

pub struct Finding {
    pub line: Line,
    pub kind: Kind,
    pub text: String,
    /// The command that it is about, which a function may turn out to replace.
    pub command: Text,
    /// No build meets the need under the name `sh`.
    pub needs_name: bool,
}

impl Finding {
    pub fn labelled(&self) -> String {
        let label = match self.kind {
            Kind::Failure | Kind::Unmet | Kind::Need(_) => "",
            Kind::AshCompat | Kind::Busybox | Kind::Warning | Kind::Harmless => "warning: ",
            Kind::Note => "note: ",
        };
        format!("{label}{}", self.text)
    }
}

/// A command by a constant name. Calls that differ only in their line are one.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Call {
    pub name: Text,
    pub manner: Manner,
    /// It is in code for another shell, or that a probe guards.
    pub is_guarded: bool,
    /// The programs and files that the script has made sure of.
    pub checked: Vec<Text>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Manner {
    /// A function or a built-in would do.
    Command,
    /// Behind `command`.
    NoFunction,
    /// Behind `exec`, `env` or their kin.
    Program,
    /// Behind `busybox`.
    Applet,
    /// On a `#!` line.
    Interpreter,
}

/// A file that is read with `.`.
pub struct Source {
    pub line: Line,
    /// What its path may be, as patterns.
    pub patterns: Vec<Text>,
    pub is_guarded: bool,
    /// Its word, roughly as it was written.
    pub text: Text,
}

/// A call or a `.` that is resolved only if no other file assigns these variables.
pub struct Assumption {
    pub variables: BTreeSet<Text>,
    pub place: Unseen,
}

/// A call or a `.` that could not be resolved, so that the check cannot vouch for it.
#[derive(Clone)]
pub struct Unseen {
    pub line: Line,
    pub kind: UnseenKind,
    /// Its word, roughly as it was written.
    pub text: Text,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum UnseenKind {
    Call,
    Source,
}

impl Call {
    pub fn unseen(&self, line: Line) -> Unseen {
        Unseen { line, kind: UnseenKind::Call, text: self.name.clone() }
    }
}

impl Source {
    pub fn unseen(&self) -> Unseen {
        Unseen { line: Line(self.line.0.max(1)), kind: UnseenKind::Source, text: self.text.clone() }
    }
}

#[derive(Default)]
pub struct Findings {
    pub all: Vec<Finding>,
    pub calls: BTreeMap<Call, Line>,
    pub sources: Vec<Source>,
    pub unseen: Vec<Unseen>,
    pub assumptions: Vec<Assumption>,
    /// Its functions and aliases.
    pub definitions: BTreeSet<Text>,
    pub aliases: BTreeSet<Text>,
    /// The variables that it assigns.
    pub variables: BTreeSet<Text>,
    /// It has a `.`, or its `#!` line names a script that lends it functions.
    pub reads_files: bool,
    /// The constant folders that it puts in `PATH`.
    pub folders: BTreeSet<Text>,
    /// It runs `busybox --install`.
    pub installs_applets: bool,
    /// The shell would stop reading before the end.
    pub ends_early: bool,
    pub has_syntax_error: bool,
    /// The path or the name of the shell that runs it.
    pub shell: Text,
    /// bash runs it today, but under the name `sh`.
    pub is_for_sh: bool,
}

impl Findings {
    pub fn add(&mut self, line: Line, kind: Kind, text: impl Into<String>) {
        self.all.push(Finding { line, kind, text: text.into(), command: Text::new(), needs_name: false });
    }

    pub fn profile(&self) -> Profile {
        self.all.iter().filter_map(|finding| finding.kind.profile()).fold(Profile::Tiny, Profile::max)
    }

    pub fn needs_bash(&self) -> bool {
        self.all.iter().any(|finding| finding.kind == Kind::Need(Part::BASH))
    }

    /// What an alias stands for is not followed.
    pub fn count_calls_of(&mut self, aliases: &BTreeSet<Text>) {
        for (call, &line) in &self.calls {
            if call.manner == Manner::Command && aliases.contains(&call.name) {
                self.unseen.push(call.unseen(line));
            }
        }
    }

    /// Puts them in the order of their lines, each once. What needs a part is kept only where it is first used.
    pub fn tidy(&mut self) {
        let mut seen = BTreeSet::new();
        self.all.sort_by_key(|finding| finding.line.0);
        self.all.retain(|finding| {
            let place = (!matches!(finding.kind, Kind::Need(_))).then_some(finding.line.0);
            seen.insert((place, finding.text.clone()))
        });
        self.unseen.sort_by(|one, other| {
            (one.line.0, &one.text, one.kind).cmp(&(other.line.0, &other.text, other.kind))
        });
        self.unseen
            .dedup_by(|one, other| (one.line, one.kind, &one.text) == (other.line, other.kind, &other.text));
    }

    /// All but the needs that a larger one outweighs.
    pub fn worth_a_line(&self) -> impl Iterator<Item = &Finding> {
        let profile = self.profile();
        // It takes two needs to ask for `bash`.
        let decides = move |own| own == profile;
        self.all.iter().filter(move |finding| finding.kind.profile().is_none_or(decides))
    }
}
