//! A build of brackish, by its name or from its file, and what a script needs beyond it.

use super::findings::{Findings, Kind};
use super::script::FIRST;
use super::shown;
use crate::profile::Part;
use crate::profile::mark::Contents;
use crate::text::{index_in, pieces, split_once};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

const PROFILES: &str = "test tiny script full bash-script bash check sys sh edit";

/// What each feature turns on in `Cargo.toml`.
const BRINGS: [(&str, &str); 14] = [
    ("test", "dialects explain"),
    ("tiny", "system"),
    ("script", "test tiny regex arrays word-eval braces"),
    ("full", "script editor"),
    ("bash-script", "script"),
    ("bash", "bash-script full"),
    ("sys", "test"),
    ("sh", "script"),
    ("edit", "full"),
    ("regex", "arrays"),
    ("word-eval", "arrays braces"),
    ("editor", "tiny"),
    ("check", "bash"),
    ("default", "check"),
];

#[derive(Clone, Copy)]
pub struct Build(Contents);

/// `None` if there is no such feature.
fn contents_of(feature: &[u8]) -> Option<Contents> {
    let own = match feature {
        b"system" => return Some(Contents::default()),
        b"tiny" => Some(Contents::SHELL),
        b"ash_compat" => Some(Contents::ASH_COMPAT),
        _ => {
            Part::ALL.iter().find(|part| part.feature().as_bytes() == feature).map(|&part| Contents::of(part))
        }
    };
    let Some((_, brought)) = BRINGS.iter().find(|(name, _)| name.as_bytes() == feature) else { return own };
    Some(
        pieces(brought.as_bytes(), b' ').filter_map(contents_of).fold(own.unwrap_or_default(), Contents::and),
    )
}

impl Build {
    /// `name` is as in `make dist PROFILES=`, with `+ash_compat` for `ASH_COMPAT=1`.
    pub fn named(name: &[u8]) -> Result<Self, String> {
        let profile = split_once(name, b'+').0;
        if profile.is_empty() || index_in(PROFILES, profile).is_none() {
            return Err(format!(
                "a profile is test, tiny, script, full, bash-script, bash or check, not {}",
                shown(profile)
            ));
        }
        let contents = name.split(|&byte| byte == b'+').try_fold(Contents::default(), |all, feature| {
            contents_of(feature).map(|contents| all.and(contents)).ok_or_else(|| {
                format!(
                    "a feature is regex, arrays, dialects, explain, word-eval, braces, editor or ash_compat, not {}",
                    shown(feature)
                )
            })
        });
        contents.map(Self)
    }

    pub fn in_file(program: &[u8]) -> Option<Self> {
        let mut starts = memchr::memmem::find_iter(program, b"brackish ");
        starts.find_map(|start| Contents::in_mark(&program[start..])).map(Self)
    }

    fn has(self, part: Part) -> bool {
        // The editor's built-ins also come with bash.
        self.0.has(Contents::of(part)) || part == Part::EDITOR && self.0.has(Contents::of(Part::BASH))
    }

    /// The largest profile in it, and the features that it adds to that.
    pub fn name(self) -> String {
        let (mut names, mut named) = (Vec::new(), Contents::default());
        let features =
            "bash bash-script full script tiny test regex word-eval arrays dialects explain braces editor";
        for feature in features.split(' ').chain(["ash_compat"]) {
            let is_second_profile = feature == "test" && !names.is_empty();
            if let Some(contents) = contents_of(feature.as_bytes())
                && self.0.has(contents)
                && !named.has(contents)
                && !is_second_profile
            {
                names.push(feature);
                named = named.and(contents);
            }
        }
        if names.is_empty() { "system".into() } else { names.join("+") }
    }

    /// Adds a finding for each line of a script that this build would not run as it was meant.
    pub fn hold(self, findings: &mut Findings, origin: Origin) {
        let name = self.name();
        if !self.0.has(Contents::SHELL) {
            findings.add(FIRST, Kind::Unmet, format!("the build {name} has no shell"));
            return findings.tidy();
        }
        let lacks_ash_compat = origin == Origin::Stated && !self.0.has(Contents::ASH_COMPAT);
        let mut unmet = Vec::new();
        for finding in &findings.all {
            let cause = match finding.kind {
                Kind::Need(_) if finding.needs_name && findings.is_for_sh => {
                    "does this only with bash on the #! line".into()
                }
                Kind::Need(part) if !self.has(part) => format!("lacks {}", part.feature()),
                Kind::AshCompat if lacks_ash_compat => "lacks ash_compat".into(),
                _ => continue,
            };
            unmet.push((finding.line, format!("the build {name} {cause}")));
        }
        unmet.into_iter().for_each(|(line, text)| findings.add(line, Kind::Unmet, text));
        findings.tidy();
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    /// By `--profile`.
    Stated,
    /// It is the root's shell already, so nothing shows that the scripts were written for ash.
    Installed,
}
