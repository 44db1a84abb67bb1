//! The three forms of the report, and the verdict that each ends with.

mod json;
mod long;
mod short;

use super::command_line::Format;
use super::findings::Profile;
use super::survey::{Survey, Verdict};
use crate::profile::Part;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

pub fn render(survey: &Survey, format: Format, lists_commands: bool) -> String {
    let lines = match format {
        Format::Long => long::lines(survey, lists_commands),
        Format::Short => short::lines(survey, lists_commands),
        Format::Json => Vec::from([json::document(survey)]),
    };
    lines.join("\n") + "\n"
}

/// "1 script", "2 scripts".
fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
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
