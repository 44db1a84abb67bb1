//! `GLOBIGNORE`: patterns for the paths that pathname expansion leaves out.

use crate::pattern::Rules;
use crate::text::{base_name, split_once};

/// Consumes a pattern and its colon. A colon in brackets or parentheses, as in `[[:digit:]]`, ends none.
pub fn take_pattern<'p>(patterns: &mut &'p [u8]) -> &'p [u8] {
    let (mut depth, mut length) = (0usize, 0);
    while let Some(&byte) = patterns.get(length) {
        match byte {
            b':' if depth == 0 => break,
            b'\\' => length += 1,
            b'[' | b'(' => depth += 1,
            b']' | b')' => depth = depth.saturating_sub(1),
            _ => {}
        }
        length += 1;
    }
    let pattern = patterns.get(..length).unwrap_or(patterns);
    *patterns = patterns.get(length + 1..).unwrap_or_default();
    pattern
}

/// As in bash, the only wildcard that matches a slash is a final `*`.
fn matches_path(rules: Rules, mut pattern: &[u8], mut path: &[u8]) -> bool {
    loop {
        let ((wanted, more_wanted), (component, more)) = (split_once(pattern, b'/'), split_once(path, b'/'));
        if rules.matches(wanted, component) != Ok(true) {
            return false;
        }
        match (more_wanted, more) {
            (Some(more_wanted), Some(more)) => {
                pattern = more_wanted;
                path = more;
            }
            (Some(_), None) => return false,
            (None, _) => return more.is_none() || wanted.ends_with(b"*"),
        }
    }
}

pub fn is_ignored(rules: Rules, mut patterns: &[u8], path: &[u8]) -> bool {
    while !patterns.is_empty() {
        if matches_path(rules, take_pattern(&mut patterns), path) {
            return true;
        }
    }
    matches!(base_name(path), b"." | b"..")
}
