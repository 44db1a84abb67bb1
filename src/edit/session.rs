//! The editing of one line, from the prompt to Enter.

use super::bound::Keymap;
use super::complete::{Purpose, complete};
use super::input::Input;
use super::keys::{Action, Case, Keyboard};
use super::line::{Class, Line, Motion};
use super::screen::Screen;
use super::undo::{Changes, Step};
use super::vi::Vi;
use super::{CommandLine, Context, Typed};
use crate::memory::vector::{Bytes, Vector};
use crate::profile::BASH_PROMPT;
use crate::syntax::tree::CaseChange;
use crate::sys::terminal::KeyMode;
use crate::sys::{Fd, OwnProcess};
use crate::text::{is_continuation, pieces, split_after_last};

/// A longer listing takes seconds on a serial line, so it waits for one more Tab.
pub const MOST_NAMES_UNASKED: usize = 100;
/// How long a resized terminal may take to say where its cursor is.
const ANSWER_MILLISECONDS: i32 = 300;

/// The busiest fields come first, where addressing them is shortest.
#[repr(C)]
pub struct Session<'a, C> {
    pub line: Line,
    pub context: &'a mut C,
    pub process: OwnProcess,
    place: CommandLine,
    pub previous: Action,
    /// How many times in a row this kind of key has come before.
    pub repeats: usize,
    /// That of the history entry on show. At 0 it is the new line, else kept in `draft`.
    pub age: usize,
    pub vi: Vi,
    pub keyboard: Keyboard,
    pub screen: Screen,
    pub draft: Bytes,
    pub draft_changes: Changes,
    /// Where the word from Alt-. starts.
    pub mark: usize,
    /// How many Tabs in a row have found programmed matches and left the line as it was.
    pub idle_tabs: usize,
    /// The row of the prompt that the line continues, and the rows above it.
    prompt: &'a [u8],
    heading: &'a [u8],
}

/// Whether the terminal is known to have bracketed paste. A robot on a serial line would take the escapes for text.
fn has_paste_mode(terminal: &[u8]) -> bool {
    const FAMILIES: &[u8] =
        b"xterm screen tmux rxvt putty st- foot alacritty kitty wezterm konsole gnome vte mintty";
    pieces(FAMILIES, b' ').any(|family| terminal.starts_with(family))
}

/// Reads a line from standard input, showing it on standard error, and puts it in `line` without a
/// newline. In `prompt`, `START_INVISIBLE` and `END_INVISIBLE` enclose text that takes no room.
pub fn read_line(
    process: OwnProcess,
    context: &mut impl Context,
    prompt: &[u8],
    place: CommandLine,
    line: &mut Bytes,
) -> Typed {
    // Keys that run commands need the editor even where it is not seen: the commands may draw the line themselves.
    let has_bound_keys = BASH_PROMPT && !context.editor(process).bound.0.is_empty();
    if context.refuses_editing() || !(has_bound_keys || process.is_terminal(Fd::STDERR)) {
        return Typed::Unavailable;
    }
    let Some(mode) = KeyMode::new(process) else { return Typed::Unavailable };
    let screen = Screen::new(process, context);
    let brackets_pastes =
        context.brackets_pastes() && has_paste_mode(context.variable(b"TERM").unwrap_or_default());
    let keyboard = Keyboard::new(Input::new(process, context, mode, brackets_pastes));
    let (heading, prompt) = split_after_last(prompt, b'\n');
    let mut session = Session {
        process,
        keyboard,
        screen,
        heading,
        prompt,
        place,
        line: Line::default(),
        age: 0,
        draft: Vector::new(),
        draft_changes: Changes::default(),
        mark: 0,
        idle_tabs: 0,
        vi: Vi::default(),
        previous: Action::Nothing,
        repeats: 0,
        context,
    };
    let typed = session.edit();
    core::mem::swap(line, &mut session.line.text);
    typed
}

impl<C: Context> Session<'_, C> {
    // Inlined, it would reach each field by a long offset from the stack pointer.
    fn edit(&mut self) -> Typed {
        self.keyboard.input.mode.enter(self.process);
        self.keyboard.input.bracket_pastes(true);
        let editor = self.context.editor(self.process);
        if BASH_PROMPT {
            self.line.insert(&core::mem::take(&mut editor.next_text));
        }
        // Behind a line that is typed ahead, the answer would go to the command.
        if !editor.has_asked_for_size && !self.keyboard.has_more() {
            editor.has_asked_for_size = self.screen.ask_for_size();
        }
        self.write_heading();
        let typed = loop {
            if let Some(typed) = self.keyboard.input.ending {
                break typed;
            }
            let mut action = self.next_action();
            if let Action::Search = action {
                action = self.search();
            }
            let is_repeated = core::mem::discriminant(&action) == core::mem::discriminant(&self.previous);
            self.repeats = if is_repeated { self.repeats + 1 } else { 0 };
            if BASH_PROMPT {
                self.line.changes.expect(self.step_of(action));
            }
            if self.context.uses_vi_keys() {
                self.apply_in_vi(action);
            } else {
                self.apply(action);
            }
        };
        self.keyboard.input.bracket_pastes(false);
        self.show_to_end();
        if !matches!(typed, Typed::Interrupted | Typed::Dropped) {
            self.screen.new_row();
        }
        self.screen.flush();
        self.keyboard.input.mode.leave(self.process);
        typed
    }

    /// As in readline, a key is a step to undo, and so are a paste and a run of plain characters.
    fn step_of(&self, action: Action) -> Step {
        match action {
            Action::Literal(_) if self.keyboard.is_pasting && self.repeats > 0 => Step::Same,
            Action::Literal(_) if self.keyboard.is_pasting => Step::New,
            Action::Key(byte) | Action::Literal(byte) if byte.is_ascii() => Step::Typing,
            Action::Key(byte) if is_continuation(byte) => Step::Same,
            _ => Step::New,
        }
    }

    pub fn finish(&mut self, typed: Typed) {
        self.keyboard.input.ending = Some(typed);
    }

    fn write_heading(&mut self) {
        self.screen.write_prompt(self.heading);
    }

    pub fn next_action(&mut self) -> Action {
        self.next_action_at(self.prompt)
    }

    /// Shows the line after `prompt`, and waits for a key. Gives `Cancel` once the line is over.
    pub fn next_action_at(&mut self, prompt: &[u8]) -> Action {
        while self.keyboard.input.ending.is_none() {
            // Pasted text is drawn once, not once for each byte.
            let can_wait = self.keyboard.has_more()
                || self.screen.ask_about_resizing()
                    && self.keyboard.input.peek(0, ANSWER_MILLISECONDS).is_some();
            if !can_wait {
                self.screen.show(prompt, &self.line);
                self.screen.flush();
            }
            if self.keyboard.input.wait(self.context) && !(BASH_PROMPT && self.run_if_bound(prompt)) {
                match self.keyboard.next(self.context) {
                    Action::CursorReport => self.screen.take_cursor_report(self.keyboard.numbers),
                    Action::Cancel => self.finish(Typed::Interrupted),
                    Action::Nothing => {}
                    action => return action,
                }
            }
        }
        Action::Cancel
    }

    /// Runs the command for the keys that are ahead, if they have one, in the place of the line on the screen.
    fn run_if_bound(&mut self, prompt: &[u8]) -> bool {
        if self.keyboard.is_pasting || !self.vi.is_inserting() {
            return false;
        }
        let keymap = if self.context.uses_vi_keys() { Keymap::ViInsert } else { Keymap::Emacs };
        let input = &mut self.keyboard.input;
        let Some(command) = self.context.editor(self.process).bound.take(keymap, input) else { return false };
        self.screen.erase();
        self.screen.flush();
        let (mut text, mut cursor) = (self.line.text.clone(), self.line.cursor);
        input.lend_terminal();
        if !self.context.run_bound(command, &mut text, &mut cursor) {
            input.ending = Some(Typed::Dropped);
        }
        input.regain_terminal();
        if *text != *self.line.text {
            self.line.changes.expect(Step::New);
            self.line.set(&text);
        }
        self.line.cursor = cursor;
        self.previous = Action::Nothing;
        // At once, since Midnight Commander takes its prompt from this.
        if self.keyboard.input.ending.is_none() {
            self.screen.show(prompt, &self.line);
            self.screen.flush();
        }
        true
    }

    /// Shows the whole line, with the terminal's cursor after it.
    fn show_to_end(&mut self) {
        let cursor = core::mem::replace(&mut self.line.cursor, self.line.text.len());
        self.screen.show(self.prompt, &self.line);
        self.line.cursor = cursor;
    }

    pub fn apply(&mut self, action: Action) {
        match action {
            Action::Key(byte) | Action::Literal(byte) => self.line.insert_byte(byte),
            Action::Move(motion) => self.line.go(motion),
            Action::Delete(motion) => self.line.delete(motion),
            Action::DeleteOrEnd if self.line.text.is_empty() => self.finish(Typed::End),
            Action::DeleteOrEnd => self.line.delete(Motion::Right),
            Action::Kill(motion) => self.kill(motion),
            Action::Yank => self.line.insert(&self.context.editor(self.process).killed),
            Action::Transpose => self.line.transpose(),
            Action::ChangeCase(case) if BASH_PROMPT => self.change_case(case),
            Action::Undo if BASH_PROMPT => self.line.undo(),
            Action::Revise if BASH_PROMPT => self.finish(Typed::Draft),
            Action::Comment => {
                self.line.comment_out();
                self.finish(Typed::Line);
            }
            Action::Older => _ = self.recall(self.age + 1),
            Action::Newer => _ = self.recall(self.age.wrapping_sub(1)),
            Action::LastWord => self.insert_last_word(),
            Action::Complete => self.complete(),
            Action::ClearScreen => {
                self.screen.clear();
                self.write_heading();
            }
            Action::Enter => self.finish(Typed::Line),
            Action::Search
            | Action::CancelSearch
            | Action::ChangeCase(_)
            | Action::Undo
            | Action::Revise
            | Action::Escape
            | Action::CursorReport
            | Action::Cancel
            | Action::Nothing => {}
        }
        self.previous = action;
    }

    fn change_case(&mut self, case: Case) {
        self.line.pass(Class::Gap, Motion::WordRight);
        let change = if let Case::Upper = case { CaseChange::Upper } else { CaseChange::Lower };
        let start = self.line.cursor;
        self.line.go(Motion::WordRight);
        let mut word = self.context.in_case(&self.line.text[start..self.line.cursor], change, true);
        if let Case::Capitalised = case {
            word = self.context.in_case(&word, CaseChange::Upper, false);
        }
        self.line.replace(start, self.line.cursor, &word);
    }

    /// Kills in a row join up, so that one yank undoes them all.
    fn kill(&mut self, motion: Motion) {
        let mut removed = self.line.cut(motion);
        let killed = &mut self.context.editor(self.process).killed;
        if self.repeats == 0 && !removed.is_empty() {
            killed.clear();
        }
        if !motion.is_forward() {
            core::mem::swap(killed, &mut removed);
        }
        killed.append(&removed);
    }

    /// Without brackets, a pasted tab looks like a key. So a tab is text where a key would be of no use.
    fn complete(&mut self) {
        let (before, is_in_burst) = (self.line.cursor, self.keyboard.is_in_burst());
        let last = *self.line.text.get(before.wrapping_sub(1)).unwrap_or(&b'\t');
        let is_text = match self.place {
            CommandLine::First => is_in_burst && last <= b' ',
            CommandLine::Further => is_in_burst || last == b'\t',
        };
        if is_text {
            return self.line.insert_byte(b'\t');
        }
        if BASH_PROMPT && self.place == CommandLine::First && self.complete_as_programmed(is_in_burst) {
            return;
        }
        let names = complete(self.process, self.context, &mut self.line, Purpose::Extend);
        if self.line.cursor != before {
            return;
        }
        if is_in_burst {
            self.line.insert_byte(b'\t');
        } else if names.len() < 2 || self.repeats == 0 {
            self.screen.ring();
        } else {
            self.list(&names, names.len() > MOST_NAMES_UNASKED && self.repeats == 1);
        }
    }

    pub fn list(&mut self, names: &[Bytes], only_counts: bool) {
        self.show_to_end();
        self.screen.new_row();
        if only_counts {
            self.screen.count(names);
        } else {
            self.screen.list(names);
        }
        self.write_heading();
    }
}
