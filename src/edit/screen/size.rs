//! Learning the terminal's width, and following a change of it.

use super::{Axis, LEAST_WIDTH, Question, Screen, unit};
use crate::edit::glyph::Glyph;
use crate::sys::Fd;

const DEFAULT_WIDTH: usize = 80;

const REPORT_CURSOR: &[u8] = b"\x1b[6n";
/// Saves the cursor, moves it as far as it will go, asks where it is, and restores it.
const REPORT_FAR_CORNER: &[u8] = b"\x1b7\x1b[999;999H\x1b[6n\x1b8";
const RETURN_AND_ERASE_BELOW: &[u8] = b"\r\x1b[J";

impl Screen {
    /// Asks a terminal that reports no size where its far corner is. Returns whether it did.
    pub fn ask_for_size(&mut self) -> bool {
        self.measure();
        let asks = !self.is_width_known && !self.is_dumb && self.stated_width == 0;
        if asks {
            self.write(REPORT_FAR_CORNER);
            self.question = Question::Size;
        }
        asks
    }

    /// After a resize that changes the layout, asks where the cursor is, to learn whether the terminal has
    /// rewrapped the line. Returns whether it asked.
    pub fn ask_about_resizing(&mut self) -> bool {
        let width = self.measure();
        let asks = self.is_upset_by(width) && !self.is_dumb && self.question == Question::None;
        if asks {
            self.write(REPORT_CURSOR);
            self.flush();
            self.question = Question::Rewrapping;
        }
        asks
    }

    /// Takes the answer to the last question. In the far corner, the cursor gives the size. After a resize,
    /// the line is drawn afresh unless the cursor shows that the terminal left it as it was.
    pub fn take_cursor_report(&mut self, [rows, columns]: [u16; 2]) {
        match self.question {
            // F3 with a modifier looks like a report from the first row.
            Question::Size if rows > 1 => {
                self.process.set_size(Fd::STDERR, rows, columns);
                self.question = Question::None;
            }
            Question::Rewrapping => {
                let (width, column) = (self.measure(), usize::from(columns).saturating_sub(1));
                let rewrapped = self.cursor_place(width);
                if column == rewrapped % width || column != (self.at % self.width).min(width - 1) {
                    self.start_again(rewrapped.saturating_sub(column) / width);
                }
            }
            _ => {}
        }
    }

    /// The width that the terminal has now.
    pub(super) fn measure(&mut self) -> usize {
        let reported = self.process.columns(Fd::STDERR);
        self.is_width_known = reported > 0;
        LEAST_WIDTH.max(match (reported, self.stated_width) {
            (0, 0) => DEFAULT_WIDTH,
            (0, width) | (width, _) => width,
        })
    }

    /// Whether the frame on the terminal would be laid out differently at this width.
    pub(super) fn is_upset_by(&self, width: usize) -> bool {
        width != self.width && self.end >= width.min(self.width)
    }

    /// How many cells lie before the cursor if the line is wrapped at `width`.
    fn cursor_place(&self, width: usize) -> usize {
        let (mut offset, mut place) = (0, 0);
        while offset < self.cursor {
            let room = width - place % width;
            let Glyph { length, columns } = unit(&self.shown[offset..], room);
            place += usize::from(columns > room) + columns;
            offset += length;
        }
        place
    }

    /// Erases the frame, which starts so many rows above the cursor.
    pub(super) fn start_again(&mut self, rows: usize) {
        if self.is_dumb {
            return self.new_row();
        }
        self.step(-(rows as isize), Axis::Down);
        self.write(RETURN_AND_ERASE_BELOW);
        self.forget();
    }
}
