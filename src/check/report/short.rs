//! Only what needs action, by cause.

use super::{counted, reservations};
use crate::check::command_line::CommandLine;
use crate::check::findings::{Kind, Profile};
use crate::check::programs::{State, state_of};
use crate::check::shown;
use crate::check::survey::Survey;
use crate::profile::Part;
use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

/// How many places are shown for a cause that each script must be mended for, and for any other.
const PLACES_TO_MEND: usize = 10;
const EXAMPLES: usize = 3;

fn push_group(lines: &mut Vec<String>, cause: &str, noun: &str, places: &[String], most: usize) {
    lines.push(format!("{cause} ({})", counted(places.len(), noun)));
    lines.extend(places.iter().take(most).map(|place| format!("  {place}")));
    if places.len() > most {
        lines.push(format!("  and {} more", places.len() - most));
    }
}

/// The first place in each script, by cause.
fn causes(survey: &Survey) -> BTreeMap<(Kind, &str), Vec<String>> {
    let has_bash = survey.verdict().profile.is_some_and(Profile::has_bash);
    let mut causes = BTreeMap::<_, Vec<_>>::new();
    for script in &survey.scripts {
        let mut first_lines = BTreeMap::new();
        for finding in &script.findings.all {
            let needs_action = match finding.kind {
                Kind::Need(_) if script.is_for_prompt => false,
                Kind::Need(part) => {
                    script.findings.profile() != Profile::None && (part == Part::BASH || !has_bash)
                }
                Kind::Failure | Kind::Unmet | Kind::AshCompat | Kind::Busybox | Kind::Warning => true,
                Kind::Harmless | Kind::Note => false,
            };
            if needs_action {
                first_lines.entry((finding.kind, &finding.text[..])).or_insert(finding.line.0);
            }
        }
        for (cause, line) in first_lines {
            causes.entry(cause).or_default().push(format!("{}:{line}", shown(&script.path)));
        }
    }
    causes
}

pub fn lines(survey: &Survey, command_line: &CommandLine) -> Vec<String> {
    let mut lines = Vec::new();
    for ((kind, text), places) in causes(survey) {
        let (label, most) = match kind {
            Kind::Failure | Kind::Unmet => ("cannot run: ", PLACES_TO_MEND),
            Kind::Need(_) => ("", EXAMPLES),
            Kind::AshCompat => ("needs ash_compat: ", EXAMPLES),
            _ => ("warning: ", EXAMPLES),
        };
        push_group(&mut lines, &format!("{label}{text}"), "script", &places, most);
    }
    let mut skipped = BTreeMap::<_, Vec<_>>::new();
    survey.skipped.iter().for_each(|(path, why)| skipped.entry(why).or_default().push(shown(path)));
    for (why, paths) in skipped {
        push_group(&mut lines, &format!("skipped: {why}"), "file", &paths, EXAMPLES);
    }
    for (name, uses) in survey
        .programs
        .0
        .iter()
        .filter(|(_, uses)| command_line.lists_commands && state_of(uses) == State::Missing)
    {
        let missing = Vec::from_iter(uses.iter().filter(|each| each.state == State::Missing));
        let places =
            Vec::from_iter(missing.iter().map(|each| format!("{}:{}", shown(&each.path), each.line.0)));
        let kind = if missing[0].is_interpreter { "interpreter" } else { "program" };
        push_group(&mut lines, &format!("missing {kind}: {}", shown(name)), "script", &places, EXAMPLES);
    }
    lines.extend(reservations(survey, command_line.is_strict));
    let verdict = survey.verdict();
    lines.extend([verdict.line(), verdict.build()]);
    lines
}
