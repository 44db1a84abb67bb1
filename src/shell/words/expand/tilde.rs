//! Tilde expansion.

use super::output::{Mode, Origin, Output};
use crate::memory::vector::Bytes;
use crate::rules::Rule;
use crate::shell::state::options::Opt;
use crate::shell::{Flow, Shell};
use crate::sys::file::identity;
use crate::sys::resource::{Column, look_up_user};
use crate::text::names::name_length;
use crate::text::number::{Digits, parse_natural, take_sign};
use crate::text::{ByteSet, is_absolute, position};

/// Where a piece of unquoted text stands in its word.
#[derive(Clone, Copy)]
pub struct Place {
    pub is_first: bool,
    pub is_last: bool,
}

impl Shell {
    #[inline(never)]
    pub(super) fn expand_tildes(
        &mut self,
        mut text: &[u8],
        place: Place,
        origin: Origin,
        output: &mut Output,
    ) -> Flow {
        // bash treats any word that looks like an assignment as one.
        let looks_like_one = self.follows(Rule::TildeAfterAnyName)
            && place.is_first
            && output.mode == Mode::Fields
            && origin == Origin::Source
            && matches!(text.split_at(name_length(text)), ([_, ..], [b'=', ..]));
        let is_assignment = looks_like_one || matches!(output.mode, Mode::Assignment | Mode::Declaration);
        let mut may_start = place.is_first;
        if (looks_like_one || output.mode == Mode::Declaration)
            && let Some(equals) = position(text, b'=')
        {
            output.push(self, &text[..=equals], origin);
            (text, may_start, output.mode) =
                (&text[equals + 1..], true, if looks_like_one { Mode::Fields } else { Mode::Assignment });
        }
        while !text.is_empty() {
            if let ([b'~', rest @ ..], true) = (text, may_start) {
                let login = if is_assignment || self.follows(Rule::TildeEndsAtColon) {
                    const { ByteSet::of(b"/:").complement() }
                } else {
                    const { ByteSet::of(b"/").complement() }
                };
                let (user, after) = rest.split_at(login.span(rest));
                // A prefix that runs into quoting or an expansion is not one.
                if (place.is_last || !after.is_empty())
                    && let Some(home) = home_of(self, user)?
                {
                    let doubles_slash = home.ends_with(b"/")
                        && is_absolute(after)
                        && !self.follows(Rule::TildeKeepsLastSlash);
                    output.push(self, &home[..home.len() - usize::from(doubles_slash)], Origin::Quoted);
                    text = after;
                }
            }
            let length = match position(text, b':') {
                Some(colon) if is_assignment => colon + 1,
                _ => text.len(),
            };
            output.push(self, &text[..length], origin);
            text = &text[length..];
            may_start = true;
        }
        Ok(())
    }
}

/// `~2` and `~+2` count from the top of the directory stack, and `~-2` from its bottom.
fn numbered_directory(shell: &mut Shell, mut number: &[u8]) -> Option<Bytes> {
    let is_from_bottom = take_sign(&mut number);
    let count = parse_natural(number)? as usize;
    let entry = if is_from_bottom { shell.directories.saved.len().checked_sub(count)? } else { count };
    shell.directories.stacked(entry)
}

fn home_of(shell: &mut Shell, user: &[u8]) -> Flow<Option<Bytes>> {
    let home = match user {
        [] if shell.follows(Rule::TildeFallsBackToAccount) && shell.variables.value_of(b"HOME").is_none() => {
            let mut digits = Digits::default();
            look_up_user(shell.process()?, Column::Id, digits.format(identity().user.into()), Column::Home)
        }
        [] => shell.variables.value_of(b"HOME").map(Bytes::of),
        [sign @ (b'+' | b'-')] if shell.follows(Rule::TildeNamesDirectories) => {
            shell.variables.value_of(if *sign == b'+' { b"PWD" } else { b"OLDPWD" }).map(Bytes::of)
        }
        [b'+' | b'-' | b'0'..=b'9', ..] if shell.follows(Rule::TildeNamesDirectories) => {
            numbered_directory(shell, user)
        }
        _ => look_up_user(shell.process()?, Column::Name, user, Column::Home),
    };
    if home.is_none() && shell.is_on(Opt::STRICT_TILDE) {
        return Err(shell.fail(if user.is_empty() { b"~" } else { user }, "no home directory"));
    }
    Ok(home)
}
