//! The editing of one line, from the prompt to Enter.

use super::complete::complete;
use super::keys::{Action, Keyboard};
use super::line::{Line, Motion};
use super::screen::Screen;
use super::{Context, Editor, Typed};
use crate::memory::vector::{Bytes, Vector};
use crate::sys::Fd;
use crate::text::split_after_last;

/// A longer listing takes seconds on a serial line, so it waits for one more Tab.
const MOST_NAMES_UNASKED: usize = 100;

struct Session<'a> {
    editor: &'a mut Editor,
    context: &'a mut dyn Context,
    keyboard: Keyboard,
    screen: Screen,
    /// The rows of the prompt above the line, and the row that the line continues.
    heading: &'a [u8],
    prompt: &'a [u8],
    line: Line,
    /// The history entry on show. At the history's end it is the new line, else kept in `draft`.
    entry: usize,
    draft: Bytes,
    previous: Action,
    /// How many Tabs in a row came before this key.
    tabs: usize,
}

pub fn run(editor: &mut Editor, context: &mut dyn Context, prompt: &[u8], out: &mut Bytes) -> Typed {
    if !Fd::STDERR.is_terminal() {
        return Typed::Unavailable;
    }
    let Some(keyboard) = Keyboard::open() else { return Typed::Unavailable };
    editor.history.load(context);
    let (heading, prompt) = split_after_last(prompt, b'\n');
    let mut session = Session {
        keyboard,
        screen: Screen::new(context),
        heading,
        prompt,
        line: Line::default(),
        entry: editor.history.end(),
        draft: Vector::new(),
        previous: Action::Nothing,
        tabs: 0,
        editor,
        context,
    };
    let typed = session.edit();
    // The history file may be slow, and Ctrl-C should already have its usual meaning.
    drop(session.keyboard);
    if typed == Typed::Line {
        session.line.text.push(b'\n');
        session.editor.history.add(session.context, &session.line.text);
        out.append(&session.line.text);
    }
    typed
}

impl Session<'_> {
    // Inlined, it would reach each field by a long offset from the stack pointer.
    #[inline(never)]
    fn edit(&mut self) -> Typed {
        self.screen.write_prompt(self.heading);
        let typed = loop {
            let mut action = self.next_action(self.prompt);
            if let Action::Search = action {
                action = self.search();
            }
            match action {
                Action::Finish(typed) => break typed,
                Action::DeleteOrEnd if self.line.text.is_empty() => break Typed::End,
                _ => self.apply(action),
            }
            self.previous = action;
            self.tabs = if let Action::Complete = action { self.tabs + 1 } else { 0 };
        };
        self.show_to_end();
        if typed != Typed::Interrupted {
            self.screen.new_row();
        }
        self.screen.flush();
        typed
    }

    fn next_action(&mut self, prompt: &[u8]) -> Action {
        // Pasted text is drawn once, not once for each byte.
        if !self.keyboard.has_more() {
            self.screen.show(prompt, &self.line);
            self.screen.flush();
        }
        self.keyboard.next(self.context)
    }

    /// Shows the whole line, with the terminal's cursor after it.
    fn show_to_end(&mut self) {
        let cursor = core::mem::replace(&mut self.line.cursor, self.line.text.len());
        self.screen.show(self.prompt, &self.line);
        self.line.cursor = cursor;
    }

    fn apply(&mut self, action: Action) {
        match action {
            Action::Insert(byte) => self.line.insert_byte(byte),
            Action::Move(motion) => self.line.cursor = self.line.reach(motion),
            Action::Delete(motion) => self.line.delete(motion),
            Action::DeleteOrEnd => self.line.delete(Motion::Right),
            Action::Kill(motion) => self.kill(motion),
            Action::Yank => self.line.insert(&self.editor.killed),
            Action::Transpose => self.line.transpose(),
            Action::Older => self.recall(self.editor.history.before(self.entry)),
            Action::Newer => self.recall(self.editor.history.after(self.entry)),
            Action::Complete => self.complete(),
            Action::ClearScreen => {
                self.screen.clear();
                self.screen.write_prompt(self.heading);
            }
            Action::Search | Action::CancelSearch | Action::Finish(_) | Action::Nothing => {}
        }
    }

    /// Kills in a row join up, so that one yank undoes them all.
    fn kill(&mut self, motion: Motion) {
        let mut removed = self.line.cut(motion);
        let killed = &mut self.editor.killed;
        if !matches!(self.previous, Action::Kill(_)) && !removed.is_empty() {
            killed.clear();
        }
        if !matches!(motion, Motion::End | Motion::WordRight) {
            core::mem::swap(killed, &mut removed);
        }
        killed.append(&removed);
    }

    fn recall(&mut self, entry: usize) {
        let history = &self.editor.history;
        if entry == self.entry {
            return;
        }
        if self.entry == history.end() {
            core::mem::swap(&mut self.draft, &mut self.line.text);
        }
        self.entry = entry;
        self.line.clear();
        // A damaged file can hold NULs, and no shell value may.
        for &byte in if entry == history.end() { &self.draft } else { history.entry(entry) } {
            if byte != 0 {
                self.line.insert_byte(byte);
            }
        }
    }

    /// Searches the history as the text is typed, and returns the key that ended the search.
    fn search(&mut self) -> Action {
        let origin = self.entry;
        let mut wanted = Vector::new();
        let mut is_found = true;
        loop {
            let mut prompt = Bytes::of(if is_found { b"(search) '" } else { b"(not found) '" });
            prompt.append(&wanted);
            prompt.append(b"': ");
            let limit = match self.next_action(&prompt) {
                Action::Insert(byte) => {
                    wanted.push(byte);
                    self.editor.history.after(self.entry)
                }
                Action::Delete(Motion::Left) => {
                    while let Some(0x80..0xc0) = wanted.pop() {}
                    origin
                }
                Action::Search => self.entry,
                Action::CancelSearch => {
                    self.recall(origin);
                    return Action::Nothing;
                }
                other => return other,
            };
            let found = self.editor.history.find(&wanted, limit);
            is_found = found.is_some();
            if let Some(offset) = found {
                self.recall(self.editor.history.before(offset + 1));
                self.line.cursor = self.line.text.len().min(offset - self.entry);
            }
        }
    }

    fn complete(&mut self) {
        let before = self.line.cursor;
        let mut names = Vector::new();
        complete(self.context, &mut self.line, &mut names);
        if self.line.cursor != before {
            return;
        }
        if names.len() < 2 || self.tabs == 0 {
            return self.screen.ring();
        }
        self.show_to_end();
        self.screen.new_row();
        if names.len() > MOST_NAMES_UNASKED && self.tabs == 1 {
            self.screen.count(&names);
        } else {
            self.screen.list(&names);
        }
        self.screen.write_prompt(self.heading);
    }
}
