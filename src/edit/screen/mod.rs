//! Keeping the terminal in step with the line, in as few bytes as a slow line deserves.
//!
//! A frame is the last row of the prompt followed by the visible form of the text. A place counts
//! cells from the frame's start, row after row. All movement is relative. The terminal is asked
//! where its cursor is only to learn its size, or what a new size did to the frame, and need not answer.

mod size;

use super::glyph::{Glyph, push_visible};
use super::keys::{BACKSPACE, ESCAPE};
use super::line::Line;
use super::{Context, setting};
use crate::memory::vector::{Bytes, Vector};
use crate::sys::{Fd, OwnProcess};
use crate::text::number::push_decimal;
use crate::text::{END_INVISIBLE, Encoding, START_INVISIBLE, pieces};

/// A wide character must fit with the cursor after it.
const LEAST_WIDTH: usize = 3;
const COLUMN_GAP: usize = 2;

const BELL: u8 = 0x07;
const ERASE_BELOW: &[u8] = b"\x1b[J";
const ERASE_SCREEN: &[u8] = b"\x1b[H\x1b[J";
const ERASE_TO_NEXT_ROW: &[u8] = b"\x1b[K\n";
/// From this distance on, a control sequence is no longer than backspaces.
const SEQUENCE_LENGTH: isize = 4;

/// Each is named for the way that a positive distance goes.
#[derive(Clone, Copy)]
enum Axis {
    Down,
    Right,
}

/// What the terminal's next report of its cursor will tell.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Question {
    None,
    Size,
    /// Whether it wrapped the frame afresh when its width changed. Many do, but xterm only cuts rows off.
    Rewrapping,
}

pub struct Screen {
    /// Output not yet written.
    out: Bytes,
    /// The frame on the terminal, the place where it ends, and the place of the cursor.
    shown: Bytes,
    end: usize,
    at: usize,
    /// The offset in `shown` at which the cursor is.
    cursor: usize,
    width: usize,
    /// Stands in for the width when the terminal reports none. 0 without `COLUMNS`.
    stated_width: usize,
    is_width_known: bool,
    question: Question,
    /// Knows only backspace and newline, so it can change no row but the last.
    pub is_dumb: bool,
    encoding: Encoding,
    process: OwnProcess,
}

impl Screen {
    pub fn new(process: OwnProcess, context: &impl Context) -> Self {
        Self {
            process,
            out: Vector::new(),
            shown: Vector::new(),
            end: 0,
            at: 0,
            width: LEAST_WIDTH,
            cursor: 0,
            stated_width: setting(context, b"COLUMNS", 0),
            question: Question::None,
            is_width_known: false,
            is_dumb: context.variable(b"TERM").unwrap_or_default() == b"dumb".as_slice(),
            encoding: context.encoding(),
        }
    }

    pub fn flush(&mut self) {
        // If the terminal is gone, the next read says so.
        _ = self.process.write_all(Fd::STDERR, &self.out);
        self.out.clear();
    }

    fn write(&mut self, bytes: &[u8]) {
        self.out.append(bytes);
    }

    pub fn ring(&mut self) {
        self.out.push(BELL);
    }

    /// Leaves the frame behind. The cursor must be in its last row.
    pub fn new_row(&mut self) {
        self.out.push(b'\n');
        self.forget();
    }

    /// Takes the frame off the screen, with whatever stood before it in its first row.
    pub fn erase(&mut self) {
        self.show(b"", &Line::default());
        self.write(if self.is_dumb { b"\r" } else { b"\r\x1b[K" });
    }

    pub fn clear(&mut self) {
        self.write(if self.is_dumb { b"\n" } else { ERASE_SCREEN });
        self.forget();
    }

    fn forget(&mut self) {
        self.shown.clear();
        self.at = 0;
        self.end = 0;
        self.cursor = 0;
    }

    /// Writes part of a prompt without the marks around its invisible text.
    pub fn write_prompt(&mut self, prompt: &[u8]) {
        let mut is_visible = true;
        for &byte in prompt {
            match byte {
                START_INVISIBLE | END_INVISIBLE => is_visible = byte == END_INVISIBLE,
                _ if is_visible || !self.is_dumb => self.out.push(byte),
                _ => {}
            }
        }
    }

    pub fn show(&mut self, prompt: &[u8], line: &Line) {
        let width = self.measure();
        if self.is_upset_by(width) {
            self.start_again(self.at / self.width);
        }
        self.width = width;
        if self.question == Question::Rewrapping {
            self.question = Question::None;
        }
        let mut frame = Bytes::of(prompt);
        // Closes whatever the prompt left open, and keeps marks in the text from joining it.
        frame.push(END_INVISIBLE);
        self.push_rows(&mut frame, &line.text[..line.cursor]);
        let cursor = frame.len();
        self.push_rows(&mut frame, &line.text[line.cursor..]);
        while self.draw(&frame, cursor).is_none() {
            self.new_row();
        }
        self.shown = frame;
        self.cursor = cursor;
    }

    /// A dumb terminal could not go back to an earlier row, so it shows a newline as `^J`.
    fn push_rows(&self, frame: &mut Bytes, text: &[u8]) {
        if self.is_dumb {
            push_visible(frame, text, self.encoding);
            return;
        }
        for row in pieces(text, b'\n') {
            push_visible(frame, row, self.encoding);
            frame.push(b'\n');
        }
        frame.pop();
    }

    /// Rewrites the frame from its first change on. Fails if a dumb terminal would have to go up.
    fn draw(&mut self, frame: &[u8], cursor: usize) -> Option<()> {
        let (mut offset, mut place, mut target) = (0, 0, 0);
        let mut is_writing = false;
        loop {
            let room = self.width - place % self.width;
            let Glyph { length, columns } = unit(&frame[offset..], room);
            // A dumb terminal shows nothing below the cursor's row, and moves right by writing.
            if length == 0 || self.is_dumb && offset >= cursor && columns >= room {
                break;
            }
            let piece = &frame[offset..offset + length];
            if !is_writing {
                let old = &self.shown[offset..];
                is_writing =
                    old[..unit(old, room).length] != *piece || self.is_dumb && place + columns > self.at;
                if is_writing {
                    self.move_to(place)?;
                }
            }
            let padding = usize::from(columns > room);
            place += padding + columns;
            if offset < cursor {
                target = place;
            }
            offset += length;
            if is_writing {
                if padding > 0 {
                    self.put(b" ", 1);
                }
                self.put(piece, columns);
            }
        }
        if self.end > place {
            self.move_to(place)?;
            if self.is_dumb {
                self.repeat(b' ', self.end - place);
                self.at = self.end;
            } else {
                self.write(ERASE_BELOW);
            }
        }
        self.end = place;
        self.move_to(target)
    }

    fn put(&mut self, piece: &[u8], columns: usize) {
        self.at += columns;
        if let [b'\n'] = piece {
            return self.write(ERASE_TO_NEXT_ROW);
        }
        self.write_prompt(piece);
        if columns > 0 && self.at.is_multiple_of(self.width) {
            // Terminals wrap only on the next character. Breaking the row by hand is right on any
            // terminal that is at least as wide as assumed.
            self.write(if self.is_width_known && !self.is_dumb { b" \x08" } else { b"\n" });
        }
    }

    fn move_to(&mut self, place: usize) -> Option<()> {
        let down = (place / self.width) as isize - (self.at / self.width) as isize;
        let right = (place % self.width) as isize - (self.at % self.width) as isize;
        if self.is_dumb && down != 0 {
            return None;
        }
        self.step(down, Axis::Down);
        if right < 0 && (self.is_dumb || right > -SEQUENCE_LENGTH) {
            self.repeat(BACKSPACE, right.unsigned_abs());
        } else {
            self.step(right, Axis::Right);
        }
        self.at = place;
        Some(())
    }

    fn step(&mut self, distance: isize, axis: Axis) {
        if distance != 0 {
            self.write(b"\x1b[");
            push_decimal(&mut self.out, distance.abs() as i64);
            self.out.push(match axis {
                Axis::Down if distance < 0 => b'A',
                Axis::Down => b'B',
                Axis::Right if distance < 0 => b'D',
                Axis::Right => b'C',
            });
        }
    }

    fn repeat(&mut self, byte: u8, count: usize) {
        for _ in 0..count {
            self.out.push(byte);
        }
    }

    /// Prints how many names there are, in place of the names.
    pub fn count(&mut self, names: &[Bytes]) {
        push_decimal(&mut self.out, names.len() as i64);
        self.write(b" names: Tab lists them\n");
    }

    /// Prints names in columns, sorted downwards.
    pub fn list(&mut self, names: &[Bytes]) {
        let mut widest = 0;
        for name in names {
            widest = widest.max(push_visible(&mut Vector::new(), name, self.encoding));
        }
        let pitch = widest + COLUMN_GAP;
        let rows = names.len().div_ceil((self.width / pitch).max(1));
        for row in 0..rows {
            let (mut index, mut gap) = (row, 0);
            while let Some(name) = names.get(index) {
                self.repeat(b' ', gap);
                gap = pitch - push_visible(&mut self.out, name, self.encoding);
                index += rows;
            }
            self.new_row();
        }
    }
}

/// The first glyph of a frame, or else a part of the prompt that takes no room.
/// A newline takes the `room` that is left in its row.
fn unit(frame: &[u8], room: usize) -> Glyph {
    let Some(&first @ ..b' ') = frame.first() else { return Glyph::first(frame) };
    let is_last = |&byte: &u8| match first {
        START_INVISIBLE => byte == END_INVISIBLE,
        // Colours are often written without the marks.
        ESCAPE => byte == END_INVISIBLE || byte.is_ascii_alphabetic(),
        _ => true,
    };
    Glyph {
        length: frame.iter().position(is_last).unwrap_or(0) + 1,
        columns: if first == b'\n' { room } else { 0 },
    }
}
