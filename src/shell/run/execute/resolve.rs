//! Expanding a simple command's words, and finding the command behind any `command` or `builtin`.

use super::Target;
use crate::memory::arena::Arena;
use crate::profile::{BASH, Bash};
use crate::rules::Rule;
use crate::shell::run::path::SearchPath;
use crate::shell::state::builtin::{Builtin, Class};
use crate::shell::words::expand::{Fields, Mode};
use crate::shell::{Flow, Shell};
use crate::syntax::tree::{Part, Simple, Word};
use crate::text::names::name_length;
use crate::text::{position, take_double_dash, take_word};

/// The command that a list of fields names, once any `command` words before it are passed over.
pub(super) struct Resolved {
    pub target: Target,
    /// Where its name stands among the fields. Above 0, `command` has taken away any special properties.
    pub start: usize,
    pub path: SearchPath,
}

impl Resolved {
    /// The built-in, unless `command` stands before it.
    fn direct_builtin(&self) -> Option<&'static Builtin> {
        match self.target {
            Target::Builtin(builtin) if self.start == 0 => Some(builtin),
            _ => None,
        }
    }

    pub fn is_special(&self, shell: &Shell) -> bool {
        !shell.follows(Rule::SpecialBuiltinsAreRegular)
            && self.direct_builtin().is_some_and(|builtin| shell.is_special(builtin))
    }

    /// Whether the assignments before the command outlast it.
    pub fn keeps_assignments(&self, shell: &Shell, fields: &[&[u8]]) -> bool {
        match self.direct_builtin().map(|builtin| builtin.class()) {
            // They are for the program's environment.
            Some(Class::Exec) if fields.len() > 1 => false,
            _ => self.is_special(shell),
        }
    }
}

impl Shell {
    /// Expands the words, finding the command on the way, since a declaration utility changes how the rest expand.
    #[inline(always)]
    pub(super) fn expand_command<'a>(
        &mut self,
        simple: &Simple<'a>,
        arena: &'a Arena,
        fields: &mut Fields<'a>,
    ) -> Flow<Option<Resolved>> {
        let mut resolved: Option<Resolved> = None;
        let mut class = None;
        for word in simple.words {
            self.watch_growth()?;
            // bash goes by the name as it is written.
            if class.is_some_and(Class::declares)
                && (!self.follows(Rule::DeclarationNeedsLiteralName)
                    || simple.name.is_some() && resolved.as_ref().is_some_and(|resolved| resolved.start == 0))
                && looks_like_assignment(word)
            {
                if BASH {
                    self.context.keeps_elements_whole = Bash::BUILT.filter(|_| declares_table(fields));
                }
                fields.push(self.expand(word, Mode::Declaration, arena)?);
                continue;
            }
            self.expand_fields(word, arena, fields)?;
            if resolved.is_none()
                && let Some(name) = fields.first()
            {
                let symbol = simple.name.unwrap_or_else(|| self.variables.intern(name));
                resolved = Some(Resolved {
                    target: self.target_of(symbol, true),
                    start: 0,
                    path: SearchPath::Variable,
                });
            } else if class != Some(Class::Command) {
                continue;
            }
            if let Some(resolved) = &mut resolved {
                class = self.pass_command_words(resolved, fields);
            }
        }
        Ok(resolved)
    }

    /// Steps over each `command [-p] [--]` or `builtin` that has a name after it. Returns the class of what is left,
    /// which is `Command` while that name may still come.
    fn pass_command_words(&mut self, resolved: &mut Resolved, fields: &[&[u8]]) -> Option<Class> {
        loop {
            let Target::Builtin(builtin) = resolved.target else { return None };
            if BASH && builtin.class() == Class::Builtin {
                let mut rest = &fields[resolved.start + 1..];
                take_double_dash(&mut rest);
                let symbol = rest.first().map(|name| self.variables.intern(name));
                let Some(target @ Target::Builtin(_)) = symbol.map(|symbol| self.target_of(symbol, false))
                else {
                    return Some(if rest.is_empty() { Class::Command } else { Class::Regular });
                };
                resolved.target = target;
                resolved.start = fields.len() - rest.len();
                continue;
            }
            if builtin.class() != Class::Command {
                return Some(builtin.class());
            }
            let (mut rest, mut path) = (&fields[resolved.start + 1..], resolved.path);
            while take_word(&mut rest, "-p") {
                path = SearchPath::Standard;
            }
            let are_options_over = take_double_dash(&mut rest);
            let Some(name) = rest.first().filter(|name| are_options_over || !matches!(name, [b'-', _, ..]))
            else {
                return Some(Class::Command);
            };
            let symbol = self.variables.intern(name);
            *resolved =
                Resolved { target: self.target_of(symbol, false), start: fields.len() - rest.len(), path };
        }
    }
}

fn looks_like_assignment(word: &Word) -> bool {
    let Some(Part::Literal(text)) = word.parts.first() else { return false };
    let length = name_length(text);
    length > 0 && matches!(text[length..], [b'=' | b'[', ..] | [b'+', b'=', ..])
}

/// Whether the declaration that starts with `fields` has `-A`. bash does not ask what the variable already is.
fn declares_table(fields: &[&[u8]]) -> bool {
    fields.iter().any(|field| matches!(field, [b'-', ..]) && position(field, b'A').is_some())
}
