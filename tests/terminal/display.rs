//! What the screen shows: wide characters, wrapped lines and poor terminals.

use crate::pty::{CURSOR, LEFT, Setup, Terminal, UP, start};

#[test]
fn the_cursor_steps_over_whole_characters_in_any_locale() {
    for locale in ["C.UTF-8", "C"] {
        let mut terminal = Setup::new().env("LANG", locale).start();
        terminal.press("é日e\u{301}🙂z").shows("$ é日e\u{301}🙂z‸");
        terminal.press(LEFT).press(LEFT).shows("$ é日e\u{301}‸🙂z");
        terminal.press(LEFT).shows("$ é日‸e\u{301}🙂z");
        terminal.press("\x7f").shows("$ é‸e\u{301}🙂z");
        terminal.press("\x04").shows("$ é‸🙂z");
    }
}

#[test]
fn a_wrapped_line_is_edited_across_its_rows() {
    let mut terminal = Setup::new().columns(10).start();
    terminal.press("echo abc").shows("$ echo abc\n‸");
    terminal.press("\x7f").shows("$ echo ab‸");
    terminal.press("cdefghijklmno").shows("$ echo abc\ndefghijklm\nno‸");
    terminal.press("\x01\x1bf ").shows("$ echo ‸ ab\ncdefghijkl\nmno");
    terminal.press("\r").shows("$ echo  ab\ncdefghijkl\nmno\nabcdefghij\nklmno\n$ ‸");
    terminal.press(UP).shows("$ echo  ab\ncdefghijkl\nmno‸");
    terminal.press("\x15").shows("klmno\n$ ‸");
}

#[test]
fn a_wide_character_that_does_not_fit_goes_to_the_next_row() {
    let mut terminal = Setup::new().columns(10).start();
    terminal.press("1234567日本").shows("$ 1234567\n日本‸");
    terminal.press("\x01\x04").shows("$ ‸234567日\n本");
}

#[test]
fn ctrl_l_clears_the_screen_and_keeps_the_line() {
    let mut terminal = Setup::new().env("PS1", "top\n$ ").start();
    terminal.press("echo old\r").shows("old\ntop\n$ ‸").press("new\x02\x0c");
    terminal.until("a clear screen", |terminal| terminal.text() == "top\n$ ne‸w");
}

#[test]
fn a_dumb_terminal_gets_editing_without_escape_sequences() {
    let mut terminal = Setup::new().env("TERM", "dumb").columns(20).start();
    terminal.press("echo a long one").shows("$ echo a long one‸");
    terminal.press("\x17\x17").shows("$ echo a ‸");
    terminal.press("\x01").shows("$ ‸echo a");
    terminal.press("\x05line that wraps").shows("$ echo a line that w\nraps‸");
    terminal.press("\x01").shows("raps\n$ ‸echo a line that");
    terminal.press("\r").shows("$ echo a line that w\nraps\na line that wraps\n$ ‸");
    terminal.press("\x10\x0c").shows("$ echo a line that w\nraps‸");
    assert!(!terminal.output.contains(&0x1b), "{:?}", String::from_utf8_lossy(&terminal.output));
}

#[test]
fn a_key_costs_a_few_bytes_however_long_the_line_is() {
    let mut terminal = start();
    let text = "x".repeat(150);
    terminal.press(&text).shows(&format!("$ {text}‸"));
    let mut cost = |keys: &str, line: String| {
        let before = terminal.output.len();
        terminal.press(keys).shows(&line).output.len() - before
    };
    assert_eq!(cost("y", format!("$ {text}y‸")), 1);
    assert_eq!(cost(LEFT, format!("$ {text}‸y")), 1);
    assert_eq!(cost("\x01", format!("$ ‸{text}y")), "\x1b[150D".len());
    assert_eq!(cost("\x05", format!("$ {text}y‸")), "\x1b[151C".len());
}

/// The rows that a line must take, worked out afresh.
fn layout(glyphs: &[(&str, usize)], cursor: usize, width: usize) -> String {
    let (mut text, mut column) = (String::from("$ "), 2);
    for index in 0..=glyphs.len() {
        if index == cursor {
            text.push(CURSOR);
        }
        let Some(&(glyph, columns)) = glyphs.get(index) else { break };
        if column + columns > width {
            text.push('\n');
            column = 0;
        }
        text.push_str(glyph);
        column = (column + columns) % width;
        if column == 0 {
            text.push('\n');
        }
    }
    text.trim_end().to_owned()
}

fn edit_at_random(terminal: &mut Terminal, random: &mut fastrand::Rng, width: usize) {
    const GLYPHS: [(&str, usize); 5] = [("a", 1), ("b", 1), ("ß", 1), ("o\u{308}", 1), ("語", 2)];
    let (mut glyphs, mut cursor) = (Vec::new(), 0usize);
    for _ in 0..300 {
        let key;
        (key, cursor) = match random.u8(..24) {
            0 => ("\x01", 0),
            1 => ("\x05", glyphs.len()),
            2..6 => ("\x02", cursor.saturating_sub(1)),
            6..8 => ("\x06", glyphs.len().min(cursor + 1)),
            8..12 if cursor > 0 => {
                glyphs.remove(cursor - 1);
                ("\x7f", cursor - 1)
            }
            12 => {
                glyphs.truncate(cursor);
                ("\x0b", cursor)
            }
            _ => {
                let glyph = GLYPHS[random.usize(..GLYPHS.len())];
                glyphs.insert(cursor, glyph);
                (glyph.0, cursor + 1)
            }
        };
        let expected = layout(&glyphs, cursor, width);
        terminal.press(key).until(&expected, |terminal| terminal.text() == expected);
    }
}

#[test]
fn random_edits_always_leave_the_screen_as_if_freshly_drawn() {
    let mut random = fastrand::Rng::with_seed(1);
    edit_at_random(&mut Setup::new().columns(7).start(), &mut random, 7);
    edit_at_random(&mut Setup::new().columns(12).start(), &mut random, 12);
    edit_at_random(&mut Setup::new().columns(20).without_size().env("COLUMNS", "9").start(), &mut random, 9);
}

#[test]
fn line_noise_neither_ends_nor_hangs_the_editor() {
    // Nothing may be run, so the keys that end a line are left out.
    let is_harmless = |byte: &u8| !b"\r\n\x03\x04\x11\x13".contains(byte);
    let mut random = fastrand::Rng::with_seed(2);
    for (term, columns) in [("xterm", 9), ("dumb", 9), ("dumb", 1)] {
        let setup = Setup::new().env("TERM", term).env("PATH", "/nowhere").without_size();
        let setup = setup
            .env("COLUMNS", columns.to_string())
            .file(".ash_history", b"a\xcc\x81 \0\xe8\xaa\x9e\n\n\x1b\n");
        let mut terminal = setup.start();
        for _ in 0..1500 {
            let noise = [random.u8(..), random.u8(..32), b"\xcc\x81\xe8\x9e[a'\""[random.usize(..8)]];
            let burst: Vec<u8> = noise.into_iter().filter(is_harmless).collect();
            // A cleared screen always gives output, which shows that the burst was drawn.
            let before = terminal.output.len();
            terminal.press(burst).press("\x0c").until("a redraw", |terminal| terminal.output.len() > before);
        }
        terminal.press("\x03exit 9\r");
        assert_eq!(terminal.end().code(), Some(9));
    }
}
