//! The argument of `compgen -W`, which is split at `IFS` first and expanded afterwards.

use crate::memory::arena::Arena;
use crate::memory::vector::{Bytes, Vector};
use crate::shell::builtins::read::{skip_blanks, split_field};
use crate::shell::state::options::Opt;
use crate::shell::state::variables::known;
use crate::shell::words::expand::Mode;
use crate::shell::{Flow, Shell};
use crate::syntax::tree::{Command, Part, Quoting, Tree};
use crate::text::position;

/// Rewrites the list as one simple command. Outside quotes and substitutions, only `separators` part its words.
fn as_command(mut list: &[u8], separators: &[u8]) -> Bytes {
    // The backslash keeps the name from being an alias.
    let (mut command, mut closers, mut previous) = (Bytes::of(b"\\: "), Bytes::new(), 0);
    while let Some(&(mut byte)) = list.split_off_first() {
        let closer = closers.last().copied();
        match byte {
            _ if closer == Some(byte) => _ = closers.pop(),
            _ if closer == Some(b'\'') => {}
            b'\\' => {
                command.append(&[byte, *list.split_off_first().unwrap_or(&byte)]);
                previous = 0;
                continue;
            }
            b'(' if previous == b'$' || closer == Some(b')') => closers.push(b')'),
            b'{' if previous == b'$' => closers.push(b'}'),
            b'\'' if closer == Some(b'"') => {}
            b'\'' | b'"' | b'`' => closers.push(byte),
            _ if closer.is_some() => {}
            _ if position(separators, byte).is_some() => byte = b' ',
            b'#' if previous == b'$' => {}
            b' ' | b'\t' | b'\n' | b';' | b'&' | b'|' | b'<' | b'>' | b'(' | b')' | b'#' => {
                command.append(&[b'\'', byte]);
                byte = b'\'';
            }
            _ => {}
        }
        command.push(byte);
        previous = byte;
    }
    closers.reverse();
    command.append(&closers);
    command
}

/// Every expansion but that of pathnames.
pub(super) fn expand_word_list(shell: &mut Shell, list: &[u8]) -> Flow<Vector<Bytes>> {
    let source = as_command(list, shell.variables.value(known::IFS).unwrap_or(b" \t\n"));
    let (tree, arena, mut command) = (Tree::new(), Arena::new(), None);
    shell.parse_data(&source, &tree, &mut |parser| parser.complete_command().map(|parsed| command = parsed));
    let Some(simple) = command.and_then(Command::as_simple) else {
        return Err(shell.fail(list, "bad substitution"));
    };
    let mut fields = Vector::new();
    for word in simple.words.into_iter().skip(1) {
        // Its commands must still expand their own pathnames, so `noglob` will not do.
        if let Some(Part::Command(Quoting::Unquoted, _)) = word.parts.only() {
            let output = shell.expand(word, Mode::Text, &arena)?;
            let mut rest = skip_blanks(&shell.variables, output);
            while !rest.is_empty() {
                let field;
                (field, rest) = split_field(shell, rest);
                fields.push(field);
            }
            continue;
        }
        let was_off = core::mem::replace(&mut shell.context.options[Opt::NOGLOB], true);
        let result = shell.expand_fields(word, &arena, &mut fields);
        shell.context.options[Opt::NOGLOB] = was_off;
        result?;
    }
    let mut words = Vector::new();
    fields.iter().for_each(|field| words.push(Bytes::of(field)));
    Ok(words)
}
