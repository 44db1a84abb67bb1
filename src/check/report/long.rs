//! A line for each script and each finding.

use super::reservations;
use crate::check::command_line::CommandLine;
use crate::check::findings::Kind;
use crate::check::programs::State;
use crate::check::shown;
use crate::check::survey::Survey;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

pub fn lines(survey: &Survey, command_line: &CommandLine) -> Vec<String> {
    let mut lines =
        Vec::from_iter(survey.skipped.iter().map(|(path, why)| format!("{}: skipped: {why}", shown(path))));
    for script in &survey.scripts {
        let (path, findings) = (shown(&script.path), &script.findings);
        lines.push(format!("{path}: {}", findings.profile().name()));
        let mut has_named_option = false;
        for finding in findings.worth_a_line() {
            lines.push(format!("{path}:{}: {}", finding.line.0, finding.labelled()));
            if finding.kind == Kind::AshCompat && !core::mem::replace(&mut has_named_option, true) {
                lines.push(format!("{path}:{}: note: it needs ash_compat to act as in ash", finding.line.0));
            }
        }
    }
    if command_line.lists_commands {
        for (name, uses) in survey.programs.0.iter() {
            for each in uses
                .iter()
                .filter(|each| matches!(each.state, State::Missing | State::Optional | State::Ignored))
            {
                let kind = if each.is_interpreter { "interpreter" } else { "program" };
                lines.push(format!(
                    "{}:{}: {} {kind}: {}",
                    shown(&each.path),
                    each.line.0,
                    each.state.name(),
                    shown(name)
                ));
            }
        }
    }
    lines.extend(reservations(survey, command_line.is_strict));
    lines.push(survey.verdict().line());
    lines
}
