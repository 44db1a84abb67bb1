//! The menu of `select`.

use crate::memory::vector::{Bytes, Vector};
use crate::rules::Rule;
use crate::shell::{Flow, Shell};
use crate::sys::Fd;
use crate::text::number::{Digits, parse_natural, push_decimal};
use crate::text::{remove_nul, trim};

const AFTER_NUMBER: &[u8] = b") ";

fn push_lines(out: &mut Bytes, items: &[&[u8]]) {
    for (number, item) in (1..).zip(items) {
        push_decimal(out, number);
        out.append(AFTER_NUMBER);
        out.append(item);
        out.push(b'\n');
    }
}

fn digits_in(number: usize) -> usize {
    Digits::default().format(number as i64).len()
}

/// Moves from one column of the screen to another, with tabs where they fit.
fn push_gap(out: &mut Bytes, mut from: usize, to: usize) {
    const TAB: usize = 8;
    while from < to {
        let takes_tab = to / TAB > from / TAB;
        out.push(if takes_tab { b'\t' } else { b' ' });
        from += if takes_tab { TAB - from % TAB } else { 1 };
    }
}

impl Shell {
    /// The choices run down each column. Those that would all fit on one line get a line each.
    fn push_columns(&self, out: &mut Bytes, items: &[&[u8]]) {
        const GAP: usize = 2;
        let width = self
            .variables
            .value_of(b"COLUMNS")
            .and_then(parse_natural)
            .filter(|&width| width > 0)
            .unwrap_or(80);
        let length = |item: &[u8]| self.variables.encoding().count(item);
        let widest = items.iter().map(|item| length(item)).max().unwrap_or(0);
        let cell = digits_in(items.len()) + AFTER_NUMBER.len() + widest + GAP;
        let rows = match items.len().div_ceil((width as usize / cell).max(1)) {
            1 => items.len(),
            rows => rows,
        };
        for row in 0..rows {
            for (column, index) in (row..items.len()).step_by(rows).enumerate() {
                let digits = digits_in(if column == 0 { rows } else { items.len() });
                out.fill_to(out.len() + digits - digits_in(index + 1), b' ');
                push_decimal(out, index as i64 + 1);
                out.append(AFTER_NUMBER);
                out.append(items[index]);
                if index + rows < items.len() {
                    push_gap(
                        out,
                        column * cell + digits + AFTER_NUMBER.len() + length(items[index]),
                        (column + 1) * cell,
                    );
                }
            }
            out.push(b'\n');
        }
    }

    /// Prompts until a line that is not empty is read. Returns `None` at the end of the input.
    #[inline(never)]
    pub(super) fn choose<'a>(&mut self, items: &[&'a [u8]], mut shows_menu: bool) -> Flow<Option<&'a [u8]>> {
        let process = self.process()?;
        loop {
            let mut text = Vector::new();
            if shows_menu && self.follows(Rule::SelectListsInColumns) {
                self.push_columns(&mut text, items);
            } else if shows_menu {
                push_lines(&mut text, items);
            }
            text.append(self.variables.value_of(b"PS3").unwrap_or(b"#? "));
            _ = process.write_all(Fd::STDERR, &text);
            text.clear();
            _ = self.read_input_line(process, &mut text);
            self.handle_signals()?;
            if text.pop() != Some(b'\n') {
                _ = process.write_all(
                    if self.follows(Rule::SelectEndsOnOutput) { Fd::STDOUT } else { Fd::STDERR },
                    b"\n",
                );
                return self.set_named(b"REPLY", b"").map(|()| None);
            }
            remove_nul(&mut text, 0);
            self.set_named(b"REPLY", &text)?;
            if !text.is_empty() {
                let index = parse_natural(trim(&text)).and_then(|number| (number as usize).checked_sub(1));
                return Ok(Some(index.and_then(|index| items.get(index).copied()).unwrap_or_default()));
            }
            shows_menu = true;
        }
    }
}
