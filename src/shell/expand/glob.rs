//! Pathname expansion.

use crate::cond::Links;
use crate::memory::vector::{Bytes, Vector};
use crate::pattern::{Rules, TooDeep, unescape};
use crate::shell::Shell;
use crate::shell::options::Opt;
use crate::sys::{directory, file};
use crate::text::{QUOTE, sort, split_once};

/// Whether a wildcard matches a leading period.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Hidden {
    ByOption,
    Shown,
}

impl Shell {
    /// The existing paths that `pattern` matches, in order. They are found one component at a time.
    pub(in crate::shell) fn pathnames(
        &self,
        mut pattern: &[u8],
        hidden: Hidden,
    ) -> Result<Vector<Bytes>, TooDeep> {
        let rules = self.pattern_rules();
        let shows_hidden = hidden == Hidden::Shown || self.options[Opt::DOTGLOB];
        let mut paths = Vector::new();
        paths.push(Vector::new());
        loop {
            let (mut component, rest) = split_once(pattern, b'/');
            // An escaped slash is still a separator.
            if rest.is_some()
                && component.iter().rev().take_while(|&&byte| byte == b'\\').count() % 2 == 1
                && !component.ends_with(&[QUOTE, b'\\'])
            {
                component = &component[..component.len() - 1];
            }
            let is_literal = !rules.has_wildcards(component);
            let mut longer = Vector::new();
            for path in &mut paths {
                if !is_literal {
                    self.add_matches(rules, component, shows_hidden, path, &mut longer)?;
                    continue;
                }
                unescape(component, path);
                if rest.is_some() || file::kind(path, Links::Keep).is_ok() {
                    longer.push(core::mem::take(path));
                }
            }
            paths = longer;
            let Some(rest) = rest else { break };
            for path in &mut paths {
                path.push(b'/');
            }
            pattern = rest;
        }
        sort(&mut paths);
        Ok(paths)
    }

    fn add_matches(
        &self,
        rules: Rules,
        component: &[u8],
        shows_hidden: bool,
        folder: &[u8],
        matches: &mut Vector<Bytes>,
    ) -> Result<(), TooDeep> {
        let starts_with =
            |byte| matches!(*component, [QUOTE | b'\\', first, ..] | [first, ..] if first == byte);
        // In `@(.a|b)` the period is explicit too.
        let names_period = starts_with(b'.')
            || rules.extended
                && matches!(component, [b'@' | b'?' | b'*' | b'+', b'(', ..])
                && component.windows(2).any(|pair| matches!(pair, [b'(' | b'|' | QUOTE, b'.']));
        let shows_dashes = self.options[Opt::DASHGLOB] || !folder.is_empty() || starts_with(b'-');
        let mut result = Ok(());
        directory::for_each_name(folder, &mut |name| {
            let is_visible = match name {
                b"." | b".." => starts_with(b'.'),
                [b'.', ..] => shows_hidden || names_period,
                [b'-', ..] => shows_dashes,
                _ => true,
            };
            match if is_visible { rules.matches(component, name) } else { Ok(false) } {
                Ok(true) => {
                    let mut path = Bytes::of(folder);
                    path.append(name);
                    matches.push(path);
                }
                Ok(false) => {}
                Err(error) => result = Err(error),
            }
        });
        result
    }
}
