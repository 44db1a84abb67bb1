//! Comparing an outcome with what its case expects.

use crate::format::{Case, WantedStatus};
use crate::support::Outcome;

/// A description of the failure, unless the case passes.
pub fn fault(case: &Case, outcome: &Outcome) -> Option<String> {
    let status = case.status.unwrap_or(WantedStatus::Exactly(0));
    let (stdout, stderr) = (outcome.stdout_text(), outcome.stderr_text());
    if outcome.stdout == case.stdout.as_bytes()
        && status.accepts(outcome.status)
        && case.stderr.iter().all(|text| stderr.contains(text))
    {
        return None;
    }
    let mut parts = vec![
        listing("script", &case.script, &case.script),
        listing(&format!("wanted status {status:?}, stdout"), &case.stdout, &stdout),
        listing(&format!("got status {:?}, stdout", outcome.status), &stdout, &case.stdout),
    ];
    parts.extend(case.stderr.iter().map(|text| format!("  wanted in stderr: {text}\n")));
    parts.push(listing("got stderr", &stderr, &stderr));
    Some(parts.concat())
}

/// `text`, with a mark on each line that differs from the same line of `other`.
fn listing(title: &str, text: &str, other: &str) -> String {
    const MOST_LINES: usize = 100;
    let mut listing = format!("  {title}:\n");
    let mut others = other.split_inclusive('\n');
    for line in text.split_inclusive('\n').take(MOST_LINES) {
        let mark = if others.next() == Some(line) { ' ' } else { '!' };
        let end = if line.ends_with('\n') { "" } else { " (no newline)\n" };
        listing += &format!("  {mark} | {line}{end}");
    }
    listing
}
