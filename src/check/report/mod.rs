//! The three forms of the report, and the verdict that each ends with.

mod json;
mod long;
mod short;

use super::command_line::{CommandLine, Format};
use super::findings::{Profile, UnseenKind};
use super::survey::{Survey, Verdict};
use super::{printable, shown};
use crate::profile::Part;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

pub fn render(survey: &Survey, format: Format, command_line: &CommandLine) -> String {
    let lines = match format {
        Format::Long => long::lines(survey, command_line),
        Format::Short => short::lines(survey, command_line),
        Format::Json => Vec::from([json::document(survey)]),
    };
    lines.join("\n") + "\n"
}

/// "1 script", "2 scripts".
fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn count_unseen(survey: &Survey, kind: UnseenKind) -> usize {
    survey.unseen().filter(|(_, each)| each.kind == kind).count()
}

impl UnseenKind {
    fn noun(self) -> &'static str {
        match self {
            Self::Call => "call",
            Self::Source => "sourced file",
        }
    }
}

/// What the verdict below them does not vouch for.
fn reservations(survey: &Survey, is_strict: bool) -> Vec<String> {
    let mut lines = Vec::from_iter(
        survey.notes.iter().map(|(subject, note)| format!("{}: note: {note}", shown(subject))),
    );
    if is_strict {
        lines.extend(survey.unseen().map(|(path, each)| {
            format!("{}:{}: unseen {}: {}", shown(path), each.line.0, each.kind.noun(), printable(&each.text))
        }));
    }
    if survey.unseen().next().is_some() {
        let [calls, sources] = [UnseenKind::Call, UnseenKind::Source]
            .map(|kind| counted(count_unseen(survey, kind), kind.noun()));
        lines.push(format!(
            "unseen: {calls} and {sources}{}",
            if is_strict { "" } else { "; --strict lists them" }
        ));
    }
    lines
}

impl Verdict {
    fn line(&self) -> String {
        let rest =
            self.profile.map(|profile| format!("; the rest need {}", profile.name())).unwrap_or_default();
        match self.failures {
            0 => format!("profile: {}", self.profile.map_or("test (no script was found)", Profile::name)),
            count => format!("profile: none ({} cannot run{rest})", counted(count, "script")),
        }
    }

    /// The Cargo features to add to `tiny`, without those that another brings.
    fn features(&self) -> Vec<&'static str> {
        if let Some(profile) = self.profile.filter(|profile| profile.has_bash()) {
            return Vec::from([profile.name()]);
        }
        let has = |part| self.parts.contains(&part);
        let is_brought = |part| match part {
            Part::ARRAYS => has(Part::REGEX) || has(Part::WORD_EVAL),
            Part::BRACES => has(Part::WORD_EVAL),
            _ => false,
        };
        self.parts.iter().filter(|&&part| !is_brought(part)).map(|part| part.feature()).collect()
    }

    /// The command for the smallest build that runs the scripts which can run.
    fn build(&self) -> String {
        let profile = match self.features()[..] {
            [profile @ "bash-script"] => profile.into(),
            [] if self.profile.is_none() && self.failures == 0 => "test".into(),
            ref features => [&["tiny"], features].concat().join("+"),
        };
        format!("make dist PROFILES={profile}{}", if self.needs_ash_compat { " ASH_COMPAT=1" } else { "" })
    }
}
