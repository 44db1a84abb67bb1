//! Pathname expansion.

use super::Fields;
use crate::cond::{FileKind, Links};
use crate::memory::arena::Arena;
use crate::memory::stack;
use crate::memory::vector::{Bytes, Vector};
use crate::pattern::{Rules, TooDeep, unescape};
use crate::rules::Rule;
use crate::shell::state::options::Opt;
use crate::shell::{Flow, Shell, Status};
use crate::sys::OwnProcess;
use crate::text::{QUOTE, pieces, remove_nul, sort, split_once, up_to};

/// Whether a wildcard matches a leading period.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Hidden {
    ByOption,
    Shown,
}

impl Shell {
    /// Replaces the fields at `places`, which are patterns, by what they match.
    #[inline(never)]
    pub(super) fn expand_pathnames<'a>(
        &mut self,
        fields: &mut Fields<'a>,
        mut places: &[u32],
        arena: &'a Arena,
    ) -> Flow {
        for (place, &field) in core::mem::take(fields).iter().enumerate() {
            if places.first() != Some(&(place as u32)) {
                fields.push(field);
                continue;
            }
            places = &places[1..];
            let mut paths = self.pathnames(field, Hidden::ByOption)?;
            if paths.is_empty() {
                // Brackets around a slash, as in `[y/n]`, make no pattern.
                let is_pattern = pieces(field, b'/').any(|piece| self.pattern_rules().has_wildcards(piece));
                if is_pattern && self.is_on(Opt::FAILGLOB) {
                    self.warn(field, "no match");
                    let unwind = self.abandon(Status::FAILURE);
                    self.context.error_spares_script = true;
                    return Err(unwind);
                }
                if !is_pattern || !self.is_on(Opt::NULLGLOB) {
                    let mut text = Bytes::of(field);
                    remove_nul(&mut text, 0);
                    paths.push(text);
                }
            }
            for path in &paths {
                fields.push(arena.bytes(path));
            }
        }
        Ok(())
    }

    /// The existing paths that `pattern` matches, in order. They are found one component at a time.
    pub fn pathnames(&mut self, mut pattern: &[u8], hidden: Hidden) -> Flow<Vector<Bytes>> {
        let process = self.process()?;
        let rules = Rules { fold_case: self.is_on(Opt::NOCASEGLOB), ..self.pattern_rules() };
        let ignored =
            if self.follows(Rule::BashVariables) { self.variables.value_of(b"GLOBIGNORE") } else { None };
        let ignored = ignored.filter(|patterns| !patterns.is_empty()).map(Bytes::of);
        let shows_hidden = hidden == Hidden::Shown || self.is_on(Opt::DOTGLOB) || ignored.is_some();
        let mut paths = Vector::new();
        paths.push(Vector::new());
        let mut follows_wildcard = false;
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
            if self.is_on(Opt::GLOBSTAR) && component == b"**" {
                // A second `**` would only find the same paths again.
                if rest.is_none_or(|rest| up_to(rest, b'/') != b"**") {
                    add_descendants(process, &mut paths, rest, shows_hidden, follows_wildcard);
                }
                follows_wildcard = true;
                match rest {
                    Some(rest @ [_, ..]) => pattern = rest,
                    _ => break,
                }
                continue;
            }
            for path in &mut paths {
                if !is_literal {
                    self.add_matches(process, rules, component, shows_hidden, path, &mut longer)
                        .map_err(|TooDeep| self.fail(component, stack::TOO_DEEP))?;
                    continue;
                }
                unescape(component, path);
                if rest.is_some() || process.file_view().kind(path, Links::Keep).is_ok() {
                    longer.push(core::mem::take(path));
                }
            }
            paths = longer;
            follows_wildcard |= !is_literal;
            let Some(rest) = rest else { break };
            for path in &mut paths {
                path.push(b'/');
            }
            pattern = rest;
        }
        if let Some(patterns) = ignored {
            for path in &mut core::mem::take(&mut paths) {
                if !super::ignore::is_ignored(rules, &patterns, path) {
                    paths.push(core::mem::take(path));
                }
            }
        }
        sort(&mut paths);
        // `**` may match nothing at all, which is no path.
        if self.is_on(Opt::GLOBSTAR) && paths.first().is_some_and(|first| first.is_empty()) {
            paths.remove(0);
        }
        Ok(paths)
    }

    fn add_matches(
        &self,
        process: OwnProcess,
        rules: Rules,
        component: &[u8],
        shows_hidden: bool,
        folder: &[u8],
        matches: &mut Vector<Bytes>,
    ) -> Result<(), TooDeep> {
        let ([QUOTE | b'\\', first, ..] | [first, ..]) = *component else { return Ok(()) };
        let shows_dashes = self.is_on(Opt::DASHGLOB) || !folder.is_empty() || first == b'-';

        let mut listing = process.list(folder);
        while let Some(name) = listing.next_name() {
            let is_hidden = match name {
                b"." | b".." if self.is_on(Opt::GLOBSKIPDOTS) => continue,
                b"." | b".." => true,
                [b'.', ..] => !shows_hidden,
                [b'-', ..] if !shows_dashes => continue,
                _ => false,
            };
            let is_match = if is_hidden {
                rules.matches_hidden(component, name)
            } else {
                rules.matches(component, name)
            };
            if is_match? {
                matches.push(Bytes::of_both(folder, name));
            }
        }
        Ok(())
    }
}

/// Adds what `**` matches below each of the folders, which are empty or end in a slash. It follows no link.
fn add_descendants(
    process: OwnProcess,
    paths: &mut Vector<Bytes>,
    rest: Option<&[u8]>,
    shows_hidden: bool,
    follows_wildcard: bool,
) {
    let takes_files = rest.is_none();
    let (mut folders, mut next) = (core::mem::take(paths), 0);
    let given = folders.len();
    while let Some(folder) = folders.get(next).cloned() {
        next += 1;
        if (next <= given || !takes_files)
            && (folder.is_empty() || process.file_view().kind(&folder, Links::Follow).is_ok())
        {
            let mut path = folder.clone();
            // bash gives `a/` for `a/**`, but `a` for `*/**`.
            if takes_files && follows_wildcard {
                path.strip(b'/');
            }
            paths.push(path);
        }
        let mut listing = process.list(&folder);
        while let Some(name) = listing.next_name() {
            if name.starts_with(b".") && (!shows_hidden || name == b"." || name == b"..") {
                continue;
            }
            let mut path = folder.clone();
            path.append(name);
            if takes_files {
                paths.push(path.clone());
            }
            let is_folder = process.file_view().kind(&path, Links::Keep) == Ok(FileKind::Directory);
            path.push(b'/');
            if is_folder {
                folders.push(path);
            } else if rest == Some(b"") && process.file_view().kind(&path, Links::Follow).is_ok() {
                paths.push(path);
            }
        }
    }
}
