//! Running the command that `bind -x` has given to a key.

use crate::memory::vector::Bytes;
use crate::shell::state::context::Position;
use crate::shell::state::variables::Attributes;
use crate::shell::{Flow, Shell};
use crate::text::number::Digits;

const LINE: &[u8] = b"READLINE_LINE";
/// The cursor, in characters.
const POINT: &[u8] = b"READLINE_POINT";

/// The command sees `text` and `cursor` in two variables, through which it may change them.
pub fn run_bound(shell: &mut Shell, command: Bytes, text: &mut Bytes, cursor: &mut usize) -> Flow {
    let (status, encoding) = (shell.context.status, shell.variables.encoding());
    let mut digits = Digits::default();
    for (name, value) in [(LINE, &text[..]), (POINT, digits.format(encoding.count(&text[..*cursor]) as i64))]
    {
        let symbol = shell.variables.intern(name);
        shell.set(symbol, value)?;
        shell.variables.add_attributes(symbol, Attributes::EXPORTED);
    }
    let result = shell.run_text(command, Position::Middle);
    if let Some(changed) = shell.variables.value_of(LINE) {
        *text = Bytes::of(changed);
    }
    let point = shell.variables.number_of(POINT);
    *cursor = encoding.offset(text, point.map_or(text.len(), |point| point as usize));
    for name in [LINE, POINT] {
        let symbol = shell.variables.intern(name);
        _ = shell.variables.unset(symbol, None);
    }
    if let Err(unwind) = result {
        shell.survive(unwind)?;
    }
    shell.context.status = status;
    Ok(())
}
