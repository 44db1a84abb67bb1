//! What has been found out about one script.

use crate::memory::vector::Bytes;
use crate::syntax::tree::Line;
use alloc::collections::BTreeSet;
use alloc::vec::Vec;

/// From the smallest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Profile {
    Tiny,
    Script,
    Full,
    Bash,
    None,
}

impl Profile {
    pub fn name(self) -> &'static [u8] {
        match self {
            Self::Tiny => b"tiny",
            Self::Script => b"script",
            Self::Full => b"full",
            Self::Bash => b"bash",
            Self::None => b"none",
        }
    }
}

struct Finding {
    line: Line,
    /// A warning or a note needs no profile.
    need: Option<Profile>,
    text: Bytes,
    /// The command that it is about, which a function may turn out to replace.
    command: Vec<u8>,
}

#[derive(Default)]
pub struct Findings {
    all: Vec<Finding>,
    /// The name of the command that is being examined, or empty.
    pub command: Vec<u8>,
    /// The operand of each `.`, or empty if it is not constant.
    pub sourced: Vec<(Line, Bytes)>,
}

impl Findings {
    fn add(&mut self, line: Line, need: Option<Profile>, pieces: &[&[u8]]) {
        self.all.push(Finding {
            line,
            need,
            text: Bytes::of(&pieces.concat()),
            command: self.command.clone(),
        });
    }

    pub fn need(&mut self, line: Line, profile: Profile, subject: &[u8]) {
        match profile {
            Profile::Tiny => {}
            Profile::None => self.add(line, Some(profile), &[subject, b" is in no profile"]),
            _ => self.add(line, Some(profile), &[subject, b" needs the ", profile.name(), b" profile"]),
        }
    }

    /// For what is off under the names `sh` and `ash`.
    pub fn need_name(&mut self, line: Line, subject: &[u8]) {
        self.add(line, Some(Profile::Bash), &[subject, b" needs the bash profile, and bash on the #! line"]);
    }

    pub fn fail(&mut self, line: Line, cause: &[u8]) {
        self.add(line, Some(Profile::None), &[cause]);
    }

    pub fn warn(&mut self, line: Line, text: &[u8]) {
        self.add(line, None, &[b"warning: ", text.strip_prefix(b"warning: ").unwrap_or(text)]);
    }

    pub fn note(&mut self, line: Line, text: &[u8]) {
        self.add(line, None, &[b"note: ", text]);
    }

    pub fn forget_commands(&mut self, functions: &BTreeSet<Vec<u8>>) {
        self.all.retain(|finding| !functions.contains(&finding.command));
    }

    pub fn profile(&self) -> Profile {
        self.all.iter().filter_map(|finding| finding.need).max().unwrap_or(Profile::Tiny)
    }

    /// The first use of each thing that decides the profile, and all else that is worth a line.
    pub fn lines(mut self) -> Vec<(Line, Bytes)> {
        let (profile, mut seen) = (self.profile(), BTreeSet::new());
        self.all.sort_by_key(|finding| finding.line.0);
        let mut lines = Vec::new();
        for Finding { line, need, text, .. } in self.all {
            // What decides the profile is told once in all, and the rest once for each line.
            let place = match need {
                None | Some(Profile::None) => Some(line.0),
                Some(need) if need == profile => None,
                Some(_) => continue,
            };
            let is_new = seen.insert((place, text.to_vec()));
            if is_new {
                lines.push((line, text));
            }
        }
        lines
    }
}
